package store

import (
	"database/sql"
	"errors"
	"strings"
	"syscall/js"

	"github.com/jmoiron/sqlx"
)

// In a browser the folder is the one that js/site/keeper-files.js keeps. The SQL and the migrations are the same, but
// SQLite is a WebAssembly module of its own. Compiled from Go, its largest functions cost a browser 250 MiB to optimise.

// reserveBytes is 0 because a browser frees a deleted file's room in its own time.
const reserveBytes = 0

// connect has no use for options. There is one connection, which has the whole database in memory.
func connect(path string, _ int, _ string) (*sqlx.DB, error) {
	db := sqlx.NewDb(sql.OpenDB(databaseFile(path)), "sqlite3")
	db.SetMaxOpenConns(1)
	if err := db.Ping(); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

func connectWriter(path string, isNew bool) (*sqlx.DB, error) {
	db, err := connect(path, 1, "")
	if err == nil && isNew {
		_, err = db.Exec(`PRAGMA auto_vacuum = INCREMENTAL`)
	}
	return db, err
}

func (s *Folder) connectReader() (*sqlx.DB, error) { return s.writer, nil }

// resultCode goes by the message, which is all that the library gives. It knows only the codes of damage.
func resultCode(err error) int {
	switch refusal, ok := errors.AsType[js.Error](err); {
	case ok && strings.Contains(refusal.Error(), "malformed"):
		return codeCorrupt
	case ok && strings.Contains(refusal.Error(), "not a database"):
		return codeNotADatabase
	}
	return 0
}
