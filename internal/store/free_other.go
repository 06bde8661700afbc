//go:build !linux && !darwin && !windows

package store

// FreeBytes is not known here, so a full disk is found by writing to it.
func FreeBytes(string) (free uint64, known bool) { return 0, false }
