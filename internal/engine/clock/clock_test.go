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
