//go:build !linux && !darwin && !windows

package store

// freeBytes is not known here, so a full disk is found by writing to it.
func freeBytes(string) (free uint64, known bool) { return 0, false }
