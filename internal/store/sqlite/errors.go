package sqlite

import (
	"database/sql"
	"errors"
	"slices"

	modernc "modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"gradlab/internal/store"
)

// explain turns the driver's errors into the store's.
func explain(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return store.ErrNotFound
	}
	// SQLite reports a quota or a limit on a file's size as a failed write.
	full := []int{sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE}
	if refusal, ok := errors.AsType[*modernc.Error](err); ok && slices.Contains(full, refusal.Code()) {
		return store.ErrFull
	}
	return store.Explain(err)
}
