//go:build unix

package outfile

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// mayWrite does not open the file, since that would wait for a pipe's reader and then end its input.
func mayWrite(path string) bool { return unix.Access(path, unix.W_OK) == nil }

// keepOwner gives a file the group and the owner of an old one, as far as this user may.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}
