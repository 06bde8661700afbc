package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// MakeFolder makes a folder and those above it, unless the path is empty. A symbolic link's missing target is made too.
func MakeFolder(path string) error {
	_, err := makeFolder(path)
	return err
}

// makeFolder returns the folders that it made, outermost first, even when it fails.
func makeFolder(path string) (made []string, err error) {
	if path == "" {
		return nil, nil
	}
	if err := checkFolder(path); !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	path = strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator))
	parent, name := filepath.Split(path)
	if name == "" { // a drive that is not there
		return nil, fs.ErrNotExist
	}
	if link, err := os.Readlink(path); err == nil {
		return makeFolder(Join(parent, link))
	}
	if made, err = makeFolder(parent); err != nil {
		return made, err
	}
	switch err := os.Mkdir(path, 0o755); {
	case errors.Is(err, fs.ErrExist): // as "new/.." does, once new is made
		return made, checkFolder(path)
	case err != nil:
		return made, cause(err)
	}
	return append(made, path), nil
}

func checkFolder(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() {
		return errors.New("it is a file, not a folder")
	}
	return cause(err)
}

// removeEmpty removes those of the folders that nothing has been written to.
func removeEmpty(folders []string) {
	for _, folder := range slices.Backward(folders) {
		_ = os.Remove(folder)
	}
}
