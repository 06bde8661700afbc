package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"syscall"
)

var (
	// ErrNotFound is returned for what the store does not hold.
	ErrNotFound = errors.New("the store does not hold it")
	// ErrFull is a write that found no room.
	ErrFull = errors.New(fullDisk)
)

// Fault is a read or a write that failed, or stored bytes that make no sense. No change to the request would mend it.
type Fault struct{ Cause error }

func (f Fault) Error() string { return f.Cause.Error() }
func (f Fault) Unwrap() error { return f.Cause }

// IsFault says whether an error has a Fault among its causes.
func IsFault(err error) bool {
	_, found := errors.AsType[Fault](err)
	return found
}

// damaged names the database, what is wrong with it, and the remedy.
func damaged(finding string) error {
	return Fault{Cause: fmt.Errorf("the file %s in %s is damaged (%.200s); %s", databaseName, Place, finding, restoreAdvice)}
}

// unlikeItsSchema matches the signs of damage that have no code of their own.
var unlikeItsSchema = regexp.MustCompile(`no such (table|column)|unsupported file format|sql: Scan error|missing destination name`)

// These are among SQLite's result codes: https://sqlite.org/rescode.html.
const (
	codeReadOnly, codeFailedIO, codeCorrupt    = 8, 10, 11
	codeFull, codeCannotOpen, codeNotADatabase = 13, 14, 26
	codeFailedWrite, codeFailedIndexGrowth     = 778, 4874
)

// Explain turns the many ways in which the system and SQLite say that a disk is full into ErrFull, and their other errors into a Fault.
func Explain(err error) error {
	code := resultCode(err)
	// SQLite reports a quota or a limit on a file's size as a failed write.
	full := []int{codeFull, codeFailedWrite, codeFailedIndexGrowth}
	switch primary := code & 0xff; {
	case err == nil, IsFault(err), errors.Is(err, ErrNotFound), errors.Is(err, ErrFull), errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	case slices.Contains(full, code), isFull(err):
		return ErrFull
	case primary == codeCorrupt, primary == codeNotADatabase, unlikeItsSchema.MatchString(err.Error()):
		return damaged(err.Error())
	case primary == codeCannotOpen, primary == codeFailedIO, primary == codeReadOnly:
		err = fmt.Errorf("the file %s in %s cannot be used (%w); %s", databaseName, Place, err, unusableAdvice)
	}
	return Fault{err}
}

func isFull(err error) bool {
	full := []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}
	if runtime.GOOS == "windows" {
		full = []syscall.Errno{39, 112} // ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL
	}
	number, ok := errors.AsType[syscall.Errno](err)
	return ok && slices.Contains(full, number)
}
