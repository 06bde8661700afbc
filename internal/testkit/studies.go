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

// SkipUnlessStudying skips a slow test in an ordinary run.
func SkipUnlessStudying(t testing.TB) {
	t.Helper()
	if !studying {
		t.Skip("this case is left to the studies: go test -tags studies")
	}
}

// SkipUnlessChosen skips a subtest in an ordinary run, unless its case is one of the chosen. A study takes every case.
func SkipUnlessChosen(t testing.TB, name string, chosen ...string) {
	t.Helper()
	if !slices.Contains(chosen, name) {
		SkipUnlessStudying(t)
	}
}
