package cli

import (
	"fmt"
	"io"
	"os"

	"gradlab/internal/cli/outfile"
)

// readFile hands a file to a reader, and puts the file's name before any complaint.
func readFile(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := read(file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// restoreOutFolder makes the folder of --out again. It is empty while a command computes, so another command that
// made it and then failed may have removed it.
func restoreOutFolder(path string) error {
	if err := outfile.MakeFolder(path); err != nil {
		return fmt.Errorf("--out %s: %w", path, err)
	}
	return nil
}
