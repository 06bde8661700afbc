//go:build linux || darwin

package store

import "syscall"

// FreeBytes is the most that a folder's disk could take. Some network disks do not say.
func FreeBytes(dir string) (free uint64, known bool) {
	var disk syscall.Statfs_t
	err := syscall.Statfs(dir, &disk)
	return disk.Bfree * uint64(disk.Bsize), err == nil && disk.Blocks > 0
}
