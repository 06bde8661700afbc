//go:build !unix

package outfile

import (
	"io/fs"
	"os"
)

// mayWrite is false too for a file that another program has locked, as a spreadsheet does.
func mayWrite(path string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	return err == nil && file.Close() == nil
}

// keepOwner has nothing to do where a new file takes its access rights from its folder.
func keepOwner(*os.File, fs.FileInfo) {}
