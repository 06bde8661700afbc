package store

import (
	"errors"
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/driver"
)

// In a browser the folder is the one that js/site/keeper-files.js keeps. The SQL and the migrations are the same,
// but the driver is another, since modernc's does not build for WebAssembly.

// reserveBytes is 0 because a browser frees a deleted file's room in its own time.
const reserveBytes = 0

func connect(path string, connections int, options string) (*sqlx.DB, error) {
	// Under the default format of times, text that looks like a date would be read as one.
	opened, err := driver.Open(address(path, "nolock=1&_timefmt=sqlite&_pragma=temp_store(memory)&"+options), addFunctions)
	if err != nil {
		return nil, err
	}
	db := sqlx.NewDb(opened, "sqlite3")
	db.SetMaxOpenConns(connections)
	if err := db.Ping(); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// SQLite's own lower() knows only ASCII.
func addFunctions(c *sqlite3.Conn) error {
	return c.CreateFunction("folded", 1, sqlite3.DETERMINISTIC|sqlite3.INNOCUOUS, func(call sqlite3.Context, args ...sqlite3.Value) {
		call.ResultText(strings.ToLower(args[0].Text()))
	})
}

// connectWriter needs no log on the disk. The browser saves a file only when it is synced, and then wholly or not at all.
func connectWriter(path string, isNew bool) (*sqlx.DB, error) {
	options := "mode=rw&_txlock=immediate&_pragma=journal_mode(memory)&_pragma=synchronous(full)&_pragma=foreign_keys(1)&_pragma=secure_delete(fast)"
	if isNew {
		options += "&_pragma=auto_vacuum(incremental)"
	}
	return connect(path, 1, options)
}

// connectReader shares the writer's connection, since there are no file locks to keep two apart.
func (s *Folder) connectReader() (*sqlx.DB, error) { return s.writer, nil }

// resultCode is SQLite's extended code for an error, or 0 for another's error.
func resultCode(err error) int {
	code, _ := errors.AsType[sqlite3.ExtendedErrorCode](err)
	return int(code)
}
