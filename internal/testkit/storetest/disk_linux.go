//go:build fulldisk

// Package storetest gives a test a disk that can be filled.
package storetest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"gradlab/internal/testkit"
)

// Disk is the folder at which a small file system is mounted.
type Disk string

// SmallDisk mounts one for the length of a test, which takes root.
func SmallDisk(t *testing.T, bytes int) Disk {
	dir := t.TempDir()
	if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, fmt.Sprint("size=", bytes)); err != nil {
		t.Fatalf("mounting a tmpfs: %v; run this test with -exec sudo, or -exec 'unshare -rm'", err)
	}
	t.Cleanup(func() { testkit.Must(0, syscall.Unmount(dir, syscall.MNT_DETACH))(t) })
	return Disk(dir)
}

// Free is the bytes that are left.
func (d Disk) Free(t *testing.T) int {
	var disk syscall.Statfs_t
	testkit.Must(0, syscall.Statfs(string(d), &disk))(t)
	return int(disk.Bavail) * int(disk.Bsize)
}

// Fill takes all that is left, as another program might.
func (d Disk) Fill(t *testing.T) (undo func()) {
	file := testkit.Must(os.OpenFile(filepath.Join(string(d), "filler"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600))(t)
	defer file.Close()
	if _, err := file.Write(make([]byte, d.Free(t)+1<<20)); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("filling the disk gave %v", err)
	}
	return func() { testkit.Must(0, os.Remove(file.Name()))(t) }
}
