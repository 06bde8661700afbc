package store

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"syscall"
)

var (
	// ErrNotFound is returned for what the store does not hold.
	ErrNotFound = errors.New("the store does not hold it")
	// ErrFull is a write that found no room.
	ErrFull = errors.New("the disk that holds the data folder is full; delete some runs or free other space, then try again")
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

// Explain turns the system's many ways of saying that a disk is full into ErrFull, and its other errors into a Fault.
func Explain(err error) error {
	switch {
	case err == nil, IsFault(err), errors.Is(err, ErrNotFound), errors.Is(err, ErrFull), errors.Is(err, context.Canceled):
		return err
	case isFull(err):
		return ErrFull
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
