package outfile

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const temporaryPrefix = ".gradlab-"

// Write follows symbolic links, and writes into a pipe or a device. A regular file appears only once it is whole, with
// the permissions of the one that it replaces, and not at all if the context ends before.
func Write(ctx context.Context, path string, content func(io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	t, err := find(path)
	switch {
	case err != nil:
	case t.isStream():
		err = t.writeInto(content)
	default:
		err = t.replace(ctx, content)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, cause(err))
	}
	return nil
}

func (t target) writeInto(content func(io.Writer) error) error {
	// Opened anew, it would have a position of its own, and what is printed next would overwrite the content.
	if stream := t.standardStream(); stream != nil {
		return content(stream)
	}
	file, err := os.OpenFile(t.path(), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(content(file), file.Close())
}

func (t target) replace(ctx context.Context, content func(io.Writer) error) error {
	mode := fs.FileMode(0o666) // less the umask
	if t.info != nil {
		if err := checkWritable(t); err != nil {
			return err
		}
		mode = t.info.Mode().Perm()
	}
	partial := filepath.Join(t.folder, temporaryPrefix+rand.Text()+".partial")
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	discard := func() { _, _ = file.Close(), os.Remove(partial) }
	defer discard()
	defer context.AfterFunc(ctx, discard)() // the program may exit before content returns
	if t.info != nil {
		keepOwner(file, t.info)
		_ = file.Chmod(mode) // undoes the umask, where the file system has permissions
	}
	if err := cmp.Or(content(file), file.Close(), ctx.Err()); err != nil {
		return err
	}
	return os.Rename(partial, t.path())
}
