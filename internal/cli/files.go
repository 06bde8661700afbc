package cli

import (
	"context"
	"errors"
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

// writeFile leaves a file at path only once it is whole, and nothing if the context ends before.
func writeFile(ctx context.Context, path string, write func(io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	partial := path + ".partial"
	file, err := os.Create(partial)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { _, _ = file.Close(), os.Remove(partial) })()
	if err := errors.Join(write(file), file.Close()); err != nil {
		return errors.Join(err, os.Remove(partial))
	}
	return os.Rename(partial, path)
}

// makeFolder is called before the work, so that a bad path wastes no time.
func makeFolder(path string) error {
	if path == "" {
		return nil
	}
	if err := os.MkdirAll(path, 0o755); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	return nil
}
