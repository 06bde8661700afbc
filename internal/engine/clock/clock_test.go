package clock

import (
	"testing"
	"time"
)

func TestTicksBecomeTimeAfterYearsOfUptime(t *testing.T) {
	const uptime = 3 * 365 * 24 * time.Hour
	for _, perSecond := range []int64{3_579_545, 10_000_000, 3_000_000_000} {
		ticks := int64(uptime/time.Second)*perSecond + perSecond/5
		if got := fromTicks(ticks, perSecond); got != uptime+time.Second/5 {
			t.Errorf("%d ticks at %d a second are %v", ticks, perSecond, got)
		}
	}
}

// The smallest of many steps is a property of the clock, however busy the machine is.
func TestClocksTickFarMoreFinelyThanASegment(t *testing.T) {
	for name, read := range map[string]Clock{"wall": Wall, "thread": Thread} {
		finest := time.Hour
		Timed(func() {
			for range 100 {
				before, after := read(), read()
				for after == before {
					after = read()
				}
				finest = min(finest, after-before)
			}
		})
		if finest <= 0 || finest > 100*time.Microsecond {
			t.Errorf("the %s clock's finest step is %v", name, finest)
		}
	}
}

func TestABlurredClocksTickIsFoundSoonAndDespiteAStall(t *testing.T) {
	for _, tick := range []time.Duration{100 * time.Microsecond, time.Millisecond, 16667 * time.Microsecond, 100 * time.Millisecond} {
		now, readings := tick/3, 0
		read := Clock(func() time.Duration {
			now += time.Microsecond
			if readings++; readings == 2 {
				now += 300 * time.Millisecond
			}
			return now.Truncate(tick)
		})
		if got := read.smallestStep(); got != tick || now > 300*time.Millisecond+max(2*tick, 20*time.Millisecond) {
			t.Errorf("a tick of %v was found to be %v, after %v", tick, got, now)
		}
	}
	if got := Clock(func() time.Duration { return 0 }).smallestStep(); got < time.Second {
		t.Errorf("a clock that stands still has a tick of %v", got)
	}
}
