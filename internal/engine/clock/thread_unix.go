//go:build linux || darwin

package clock

import (
	"time"

	"golang.org/x/sys/unix"
)

// Thread is the processor time of this thread, which leaves out the time that other programs take.
func Thread() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // fails only for an unknown clock
	return time.Duration(now.Nano())
}

// ThreadCountsWaiting says that Thread goes on while its thread sleeps.
const ThreadCountsWaiting = false
