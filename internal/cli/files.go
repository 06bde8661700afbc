package cli

import (
	"fmt"
	"io"
	"os"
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
