package sqlite

import (
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"slices"

	modernc "modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"gradlab/internal/store"
)

const restoreAdvice = "with the server stopped, move it away together with any " + databaseName + "-wal and " + databaseName + "-shm, " +
	"and restore it from a backup; or start afresh in another folder, with --data-dir"

// damaged names the database, what is wrong with it, and the remedy.
func damaged(finding string) error {
	return store.Fault{Cause: fmt.Errorf("the file %s in the data folder is damaged (%.200s); %s", databaseName, finding, restoreAdvice)}
}

// unlikeItsSchema matches the signs of damage that have no code of their own.
var unlikeItsSchema = regexp.MustCompile(`no such (table|column)|unsupported file format|sql: Scan error|missing destination name`)

// explain turns the driver's errors into the store's.
func explain(err error) error {
	code := sqlite3.SQLITE_OK
	if refusal, ok := errors.AsType[*modernc.Error](err); ok {
		code = refusal.Code()
	}
	// SQLite reports a quota or a limit on a file's size as a failed write.
	full := []int{sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE}
	switch primary := code & 0xff; {
	case err == nil, store.IsFault(err):
		return err
	case errors.Is(err, sql.ErrNoRows):
		return store.ErrNotFound
	case slices.Contains(full, code):
		return store.ErrFull
	case primary == sqlite3.SQLITE_CORRUPT, primary == sqlite3.SQLITE_NOTADB, unlikeItsSchema.MatchString(err.Error()):
		return damaged(err.Error())
	case primary == sqlite3.SQLITE_CANTOPEN, primary == sqlite3.SQLITE_IOERR, primary == sqlite3.SQLITE_READONLY:
		err = fmt.Errorf("the file %s in the data folder cannot be used (%w); check that it is there, that its disk works and that you may write to it", databaseName, err)
	}
	return store.Explain(err)
}
