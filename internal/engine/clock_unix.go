//go:build linux || darwin

package engine

import (
	"time"

	"golang.org/x/sys/unix"
)

// threadTime is the processor time of this thread, which leaves out the time that other programs take.
func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // fails only for an unknown clock
	return time.Duration(now.Nano())
}
