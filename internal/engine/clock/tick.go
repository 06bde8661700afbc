package clock

import (
	"runtime"
	"sync"
	"time"
)

// Tick is the step of Thread in a browser, which blurs its clock on purpose: 0.1 ms in Chromium, 1 ms in Firefox and Safari, and up
// to 100 ms where fingerprinting is resisted. Elsewhere it is 0, since the step is too small to matter.
func Tick() time.Duration {
	if runtime.GOOS != "js" {
		return 0
	}
	measuring.Do(func() { tick = Clock(Thread).smallestStep() })
	return tick
}

var (
	measuring sync.Once
	tick      time.Duration
)

// smallestStep watches a few steps, since a stall makes one too large. It watches only two of a coarse clock's.
func (c Clock) smallestStep() time.Duration {
	const mostSteps, patience = 10, 20 * time.Millisecond
	const mostReadings, ofStoppedClock = 1 << 23, time.Second
	smallest, began := ofStoppedClock, c()
	last, steps := began, 0
	for range mostReadings {
		if now := c(); now > last {
			smallest, last, steps = min(smallest, now-last), now, steps+1
		}
		if steps == mostSteps || (steps >= 2 && last-began > patience) {
			break
		}
	}
	return smallest
}
