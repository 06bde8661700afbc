// Package sqlite is the store on disk: an SQLite database, and beside it a file of draws for each run.
package sqlite

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
	"github.com/jmoiron/sqlx"
	_ "modernc.org/sqlite" // the driver

	"gradlab/internal/store"
)

// Store is an open data folder. A change is on the disk by the time that its method returns.
type Store struct {
	dir  string
	lock *flock.Flock
	// writer has one connection, so writes queue here and never find the database busy.
	writer, reader *sqlx.DB
}

var _ store.Store = (*Store)(nil)

// Open makes the folder if need be, takes it for this process, and brings it to the current format.
func Open(dir string) (*Store, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Store{dir: dir, lock: flock.New(filepath.Join(dir, "lock"))}
	if err := s.open(); err != nil {
		return nil, errors.Join(fmt.Errorf("the data folder %s: %w", dir, explain(err)), s.Close())
	}
	return s, nil
}

func (s *Store) open() (err error) {
	path := filepath.Join(s.dir, "gradlab.db")
	if err := checkHeader(path); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(s.dir, "draws"), 0o700); err != nil {
		return err
	}
	if locked, err := s.lock.TryLock(); !locked {
		return cmp.Or(err, errors.New("another gradlab server is using it; stop that one, or give this one its own folder with --data-dir"))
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

	const readers = 4
	options := "_journal_mode=WAL&_synchronous=FULL&_foreign_keys=1&_txlock=immediate&_pragma=journal_size_limit(8000000)"
	if info.Size() == 0 {
		options += "&_auto_vacuum=FULL" // the file remembers it, and saying it again is a write
	}
	if err := s.withReserve(func() (err error) {
		s.writer, err = connect(path, 1, options)
		return err
	}); err != nil {
		return err
	}
	if err := s.migrate(migrations()); err != nil {
		return err
	}
	if s.reader, err = connect(path, readers, "_query_only=1"); err != nil {
		return err
	}
	s.tidy()
	return nil
}

func connect(path string, connections int, options string) (*sqlx.DB, error) {
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "_busy_timeout=10000&" + options}
	db, err := sqlx.Connect("sqlite", address.String())
	if err == nil {
		db.SetMaxOpenConns(connections)
		db.SetMaxIdleConns(connections)
	}
	return db, err
}

// Dir is the data folder.
func (s *Store) Dir() string { return s.dir }

// Close gives the folder up.
func (s *Store) Close() (err error) {
	for _, db := range []*sqlx.DB{s.reader, s.writer} {
		if db != nil {
			err = errors.Join(err, db.Close())
		}
	}
	return errors.Join(err, s.lock.Unlock())
}

// write makes a change wholly or not at all.
func (s *Store) write(change func(*sqlx.Tx) error) error {
	tx, err := s.writer.Beginx()
	if err != nil {
		return explain(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already
		return explain(err)
	}
	return explain(tx.Commit())
}

// exec runs statements that all take the same numbered arguments.
func exec(tx *sqlx.Tx, statements string, args ...any) error {
	_, err := tx.Exec(statements, args...)
	return err
}

// Setting implements store.Store.
func (s *Store) Setting(name, initial string) (value string, err error) {
	if err = explain(s.reader.Get(&value, `SELECT value FROM settings WHERE name = ?`, name)); errors.Is(err, store.ErrNotFound) {
		return initial, s.SetSetting(name, initial)
	}
	return value, err
}

// SetSetting implements store.Store.
func (s *Store) SetSetting(name, value string) error {
	return s.write(func(tx *sqlx.Tx) error { return exec(tx, `REPLACE INTO settings VALUES (?, ?)`, name, value) })
}

// Part implements store.Store.
func (s *Store) Part(key string) (content []byte, err error) {
	err = explain(s.reader.Get(&content, `SELECT content FROM parts WHERE key = ?`, key))
	return content, err
}

func addParts(tx *sqlx.Tx, parts ...store.Part) error {
	for _, part := range parts {
		var held bool
		if err := tx.Get(&held, `SELECT EXISTS (SELECT 1 FROM parts WHERE key = ?)`, part.Key); err != nil {
			return err
		} else if held {
			continue
		}
		content, err := part.Encode()
		if err != nil {
			return err
		}
		if err := exec(tx, `INSERT INTO parts VALUES (?, ?)`, part.Key, content); err != nil {
			return err
		}
	}
	return nil
}

func dropUnusedParts(tx *sqlx.Tx) error {
	return exec(tx, `DELETE FROM parts WHERE key NOT IN (SELECT data FROM runs UNION SELECT prior FROM runs UNION SELECT data FROM datasets)`)
}
