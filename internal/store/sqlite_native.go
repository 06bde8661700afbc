//go:build !js

package store

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/jmoiron/sqlx"
	modernc "modernc.org/sqlite"
)

// reserveBytes are held in a file, and lent out when a full disk would otherwise stop the store from opening,
// or a run from being marked as failed or deleted.
const reserveBytes = 1 << 20

// SQLite's own lower() knows only ASCII.
func init() {
	modernc.MustRegisterDeterministicScalarFunction("folded", 1, func(_ *modernc.FunctionContext, args []driver.Value) (driver.Value, error) {
		return strings.ToLower(fmt.Sprint(args[0])), nil
	})
}

func connect(path string, connections int, options string) (*sqlx.DB, error) {
	// On macOS a plain fsync leaves the bytes in the drive's cache. Other systems ignore these two.
	options = fmt.Sprintf("_busy_timeout=%d&_pragma=fullfsync(1)&_pragma=checkpoint_fullfsync(1)&%s", busyMilliseconds, options)
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options}
	db, err := sqlx.Connect("sqlite", address.String())
	if err == nil {
		db.SetMaxOpenConns(connections)
		db.SetMaxIdleConns(connections)
	}
	return db, err
}

func connectWriter(path string, isNew bool) (*sqlx.DB, error) {
	// Fast secure deletion blanks a deleted row within its page. Whole pages that are freed go when the database shrinks.
	options := "mode=rw&_journal_mode=WAL&_synchronous=FULL&_foreign_keys=1&_txlock=immediate&_pragma=journal_size_limit(8000000)&_pragma=secure_delete(FAST)"
	if isNew {
		options += "&_auto_vacuum=INCREMENTAL" // the file remembers it, and saying it again is a write
	}
	return connect(path, 1, options)
}

func (s *Folder) connectReader() (*sqlx.DB, error) {
	const readers = 4
	// A reader may connect much later, and must not make a new database if this one has been moved away.
	return connect(s.databasePath(), readers, "mode=rw&_query_only=1")
}

// resultCode is SQLite's extended code for an error, or 0 for another's error.
func resultCode(err error) int {
	if refusal, ok := errors.AsType[*modernc.Error](err); ok {
		return refusal.Code()
	}
	return 0
}
