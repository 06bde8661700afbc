package testkit

import (
	"slices"
	"testing"
)

// Size returns the first for an ordinary run of the tests, and the second for a study.
func Size[T any](ordinary, study T) T {
	if studying {
		return study
	}
	return ordinary
}

// SkipUnlessChosen skips a subtest in an ordinary run, unless its case is one of the chosen. A study takes every case.
func SkipUnlessChosen(t testing.TB, name string, chosen ...string) {
	t.Helper()
	if !studying && !slices.Contains(chosen, name) {
		t.Skip("this case is left to the studies: go test -tags studies")
	}
}
