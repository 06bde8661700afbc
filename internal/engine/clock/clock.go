// Package clock times pieces of work that may last only microseconds.
package clock

import (
	"runtime"
	"time"
)

// Clock returns the time since some fixed moment.
type Clock func() time.Duration

// Time returns how long work takes. The work must stay on its goroutine.
func (c Clock) Time(work func()) time.Duration {
	runtime.LockOSThread() // the clock may belong to the thread
	defer runtime.UnlockOSThread()
	began := c()
	work()
	return c() - began
}

// Timed returns the computing time of work, which must stay on its goroutine.
func Timed(work func()) time.Duration { return Clock(Thread).Time(work) }

// fromTicks divides first, since ticks times a second in nanoseconds overflows after a quarter of an hour.
func fromTicks(ticks, perSecond int64) time.Duration {
	return time.Duration(ticks/perSecond)*time.Second + time.Duration(ticks%perSecond)*time.Second/time.Duration(perSecond)
}
