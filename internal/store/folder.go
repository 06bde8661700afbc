// Package store keeps what survives a restart: runs, users' data sets, waiting uploads and a class's settings.
// Package format defines their bytes.
package store

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/record/draws"
)

// Folder is an open data folder: an SQLite database, and beside it a file for each run's draws and for each part.
// It is safe for any number of goroutines. A change is made wholly or not at all, and is on the disk once its method returns.
type Folder struct {
	dir  string
	lock folderLock
	// writer has one connection, which writing guards together with the reserve. So writes never find the database busy.
	writing        sync.Mutex
	writer, reader *sqlx.DB

	files  partFiles
	pins   pins
	tidier tidier
}

const (
	databaseName     = "gradlab.db"
	busyMilliseconds = 10000
	// logPages is the length at which SQLite copies its log into the database. It is the default.
	logPages = 1000
	// These are how long a caller waits for tidying, which then goes on without them.
	shortPatience, longPatience = 250 * time.Millisecond, 5 * time.Second
)

// Open makes the folder if need be, takes it for this process, and brings it to the current format.
func Open(dir string) (*Folder, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Folder{dir: dir, lock: newFolderLock(dir)}
	s.files.dir, s.pins.byKey = filepath.Join(dir, "parts"), map[string]*pin{}
	if err := s.open(); err != nil {
		if err = Explain(err); errors.Is(err, ErrFull) && reserveBytes > 0 {
			err = fmt.Errorf("%w; with no reserve left in it, first free 1 MB elsewhere on that disk", err)
		}
		return nil, errors.Join(inFolder(dir, err), s.Close())
	}
	return s, nil
}

func (s *Folder) databasePath() string { return filepath.Join(s.dir, databaseName) }

// makeFolder makes one and those above it, and saves their names.
func makeFolder(path string) error {
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || path == filepath.Dir(path) {
		return err
	}
	if err := makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	if err := os.MkdirAll(path, 0o700); err != nil {
		return err
	}
	draws.SyncFolder(filepath.Dir(path))
	return nil
}

func (s *Folder) open() (err error) {
	path := s.databasePath()
	if err := makeFolder(s.dir); err != nil {
		return err
	}
	if err := s.lock.takeExisting(path); err != nil {
		return err
	}
	if err := s.inspect(); err != nil {
		return err
	}
	if err := s.lock.takeFile(); err != nil {
		return err
	}
	if err := makeFolder(s.drawsFolder()); err != nil {
		return err
	}
	// SQLite would let everybody read a file that it makes, and this one holds the class's keys.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}

	if err := s.withReserve(func() (err error) {
		if err = makeFolder(s.files.dir); err == nil {
			s.writer, err = connectWriter(path, info.Size() == 0)
		}
		return err
	}); err != nil {
		return err
	}
	if err := s.migrate(migrations()); err != nil {
		return err
	}
	if s.reader, err = s.connectReader(); err != nil {
		return err
	}
	if err := s.warnOfUnlistedFiles(); err != nil {
		return err
	}
	s.tidier.start(s.tidy)
	if err := s.moveOldUploads(); err != nil {
		slog.Warn("waiting uploads of an older format were not moved, and will be at the next start", "error", err)
	}
	s.tidier.await(longPatience)
	return nil
}

// Dir is the data folder.
func (s *Folder) Dir() string { return s.dir }

// Close gives the folder up.
func (s *Folder) Close() (err error) {
	s.tidier.close()
	for _, db := range []*sqlx.DB{s.reader, s.writer} {
		if db != nil {
			err = errors.Join(err, db.Close())
		}
	}
	return errors.Join(err, s.lock.release())
}

// transact makes a change wholly or not at all. Its caller holds s.writing.
func (s *Folder) transact(change func(*sqlx.Tx) error) error {
	tx, err := s.writer.Beginx()
	if err != nil {
		return Explain(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already
		return Explain(err)
	}
	return Explain(tx.Commit())
}

// exec runs one statement, or several that take no arguments.
func exec(tx *sqlx.Tx, statements string, args ...any) error {
	_, err := tx.Exec(statements, args...)
	return err
}

// statement returns the change that exec would make.
func statement(text string, args ...any) func(*sqlx.Tx) error {
	return func(tx *sqlx.Tx) error { return exec(tx, text, args...) }
}

// readOne returns ErrNotFound if the query has no row.
func readOne[T any](s *Folder, query string, args ...any) (row T, err error) {
	err = s.reader.Get(&row, query, args...)
	return row, Explain(err)
}

func readAll[T any](s *Folder, query string, args ...any) (rows []T, err error) {
	err = s.reader.Select(&rows, query, args...)
	return rows, Explain(err)
}
