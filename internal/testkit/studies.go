package testkit

import "slices"

// Size returns the first for an ordinary run of the tests, and the second for a study.
func Size[T any](ordinary, study T) T {
	if studying {
		return study
	}
	return ordinary
}

// Takes says whether to take a case: an ordinary run takes only the chosen ones.
func Takes(name string, chosen ...string) bool { return studying || slices.Contains(chosen, name) }
