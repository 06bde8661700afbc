// Package outfile writes a command's files, and checks beforehand that none would harm an input or another output.
package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// target is where a path leads.
type target struct {
	// folder and name have no symbolic link left in them, unless they name a descriptor.
	folder, name string
	// info is nil while there is no file.
	info fs.FileInfo
}

func (t target) path() string { return filepath.Join(t.folder, t.name) }

var descriptorFolder = regexp.MustCompile(`^(/dev|/proc/\d+(/task/\d+)?)/fd$`)

// isDescriptor is true of what /dev/stdout or /dev/fd/3 leads to, even if that is a regular file.
func (t target) isDescriptor() bool { return descriptorFolder.MatchString(t.folder) }

// isStream says that the target is written into, and never replaced.
func (t target) isStream() bool {
	return t.info != nil && (t.isDescriptor() || !t.info.Mode().IsRegular())
}

// standardStream returns standard output or standard error, if the target is the same file.
func (t target) standardStream() *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, t.info) {
			return stream
		}
	}
	return nil
}

// IsStream says whether a path leads to a pipe, a device or an open descriptor.
func IsStream(path string) bool {
	t, err := find(path)
	return err == nil && t.isStream()
}

// find follows a path's symbolic links, also to a file that does not exist yet.
func find(path string) (target, error) {
	info, err := os.Stat(path) // which also reports a loop of links
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return target{}, cause(err)
	}
	if info != nil && info.IsDir() {
		return target{}, errors.New("it is a folder")
	}
	for {
		given, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(given + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return target{}, fmt.Errorf("the folder %s does not exist", given)
		} else if err != nil {
			return target{}, cause(err)
		}
		t := target{folder, name, info}
		link, err := os.Readlink(t.path())
		if err != nil || t.isDescriptor() {
			return t, nil
		}
		path = Join(folder, link)
	}
}

// Join returns the path of a name as seen from a folder. Unlike filepath.Join it keeps "..", which after a symbolic
// link does not lead back to where the path began.
func Join(folder, name string) string {
	switch {
	case folder == "" || filepath.IsAbs(name):
		return name
	case os.IsPathSeparator(folder[len(folder)-1]):
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}

// cause drops the system call and its path from an error, as the user may never have given that path.
func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	if failure, ok := errors.AsType[*os.LinkError](err); ok {
		return failure.Err
	}
	return err
}
