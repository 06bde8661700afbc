//go:build !js

package store

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

var errInUse = errors.New("another gradlab server is using it; stop that one, or give this one its own folder with --data-dir")

// InUse says whether Open failed because another server holds the folder.
func InUse(err error) bool { return errors.Is(err, errInUse) }

// folderLock keeps other servers out of a data folder. It holds the file "lock", which is all that older releases know.
// That file may be deleted meanwhile, so it also holds the folder itself.
type folderLock struct{ folder, file *flock.Flock }

func newFolderLock(dir string) folderLock {
	return folderLock{flock.New(dir, flock.SetFlag(os.O_RDONLY)), flock.New(filepath.Join(dir, "lock"))}
}

// takeExisting makes no file, so a start that is then refused leaves none behind.
func (l folderLock) takeExisting(database string) error {
	// Some network disks cannot lock a folder. Nor can Windows, which lets nobody delete the open file instead.
	if locked, err := l.folder.TryLock(); !locked && err == nil {
		return errInUse
	}
	if _, err := os.Stat(l.file.Path()); !errors.Is(err, fs.ErrNotExist) {
		return l.takeFile()
	}
	if lockedElsewhere(database) { // as by an older release's server, whose file was deleted
		return errInUse
	}
	return nil
}

// takeFile makes the file if need be.
func (l folderLock) takeFile() error {
	if locked, err := l.file.TryLock(); !locked {
		return cmp.Or(err, errInUse)
	}
	return nil
}

func (l folderLock) release() error { return errors.Join(l.file.Unlock(), l.folder.Unlock()) }
