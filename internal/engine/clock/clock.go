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
	return c.lapse(work)
}

// Timed returns the computing time of work, which must stay on its goroutine.
func Timed(work func()) time.Duration { return Clock(Thread).Time(work) }

// fromTicks divides first, since ticks times a second in nanoseconds overflows after a quarter of an hour.
func fromTicks(ticks, perSecond int64) time.Duration {
	return time.Duration(ticks/perSecond)*time.Second + time.Duration(ticks%perSecond)*time.Second/time.Duration(perSecond)
}

// Stopwatch measures the wall time of work, less the time that it spends yielding.
type Stopwatch struct{ began time.Duration }

// Start returns the function that the work must yield through.
func (s *Stopwatch) Start(yield func()) func() {
	s.began = Wall()
	if yield == nil {
		return nil
	}
	return func() { s.began += Clock(Wall).lapse(yield) }
}

// Elapsed is the time since Start.
func (s *Stopwatch) Elapsed() time.Duration { return Wall() - s.began }

func (c Clock) lapse(work func()) time.Duration {
	began := c()
	work()
	return c() - began
}
