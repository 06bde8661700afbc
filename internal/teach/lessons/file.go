package lessons

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"gradlab/internal/num"
)

// Every visitor of the site fetches the whole course, images included.
const (
	mostLessonBytes = 500_000
	mostImageBytes  = 500_000
)

// File is a lesson's file.
type File struct {
	// Folder holds it and its images. Dir is what messages call that.
	Folder    fs.FS
	Dir, Name string
}

func (f File) path() string { return filepath.Join(f.Dir, f.Name) }

func (f File) lessonName() string { return strings.TrimSuffix(f.Name, ".md") }

func (f File) read(name string, mostBytes int) ([]byte, error) {
	switch info, err := fs.Stat(f.Folder, name); {
	case !fs.ValidPath(name):
		return nil, fmt.Errorf("%s is outside the lessons' folder. Move it there", name)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the lessons' folder has no file %s", name)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file", name)
	case info.Size() > int64(mostBytes):
		return nil, fmt.Errorf("%s has %s bytes, and may have %s", name, num.Count(int(info.Size())), num.Count(mostBytes))
	}
	return fs.ReadFile(f.Folder, name)
}
