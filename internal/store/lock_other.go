//go:build !unix && !js

package store

// lockedElsewhere need not look on Windows, where a running server's lock file cannot be deleted.
func lockedElsewhere(string) bool { return false }
