// Package crash turns a bug's panic into an error of one line, and keeps its trace in a file.
package crash

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"sync"
	"time"
)

// mostBytes of traces are kept, so that a request which crashes again and again cannot fill the disk.
const mostBytes = 1 << 20

// traces is this process's file. It is made at the first crash, and again if it has been removed.
var traces struct {
	sync.Mutex
	path    string
	written int
}

// Guard returns the work's error, or one for its panic.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = Report(cause)
		}
	}()
	return work()
}

// Report must be called by the deferred function that recovered the cause, while the trace is still there.
func Report(cause any) error {
	line, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
	path, err := keep(fmt.Sprintf("%s\npanic: %v\n\n%s\n", time.Now().Format(time.RFC3339), cause, debug.Stack()))
	if err != nil {
		return fmt.Errorf("a bug in gradlab stopped this: %.200s; its trace could not be saved: %w", line, err)
	}
	return fmt.Errorf("a bug in gradlab stopped this: %.200s; please report it with the trace in %s", line, path)
}

func keep(trace string) (path string, err error) {
	traces.Lock()
	defer traces.Unlock()
	file, err := os.OpenFile(traces.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		if file, err = os.CreateTemp("", "gradlab-crash-*.txt"); err != nil {
			return "", err
		}
		traces.path, traces.written = file.Name(), 0
	}
	if traces.written < mostBytes {
		traces.written += len(trace)
		_, err = file.WriteString(trace)
	}
	return traces.path, errors.Join(err, file.Close())
}
