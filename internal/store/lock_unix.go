//go:build unix

package store

import (
	"os"

	"golang.org/x/sys/unix"
)

// lockedElsewhere says whether another process has a lock on some of a file, as SQLite has on an open database.
func lockedElsewhere(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	lock := unix.Flock_t{Type: unix.F_WRLCK}
	return unix.FcntlFlock(file.Fd(), unix.F_GETLK, &lock) == nil && lock.Type != unix.F_UNLCK
}
