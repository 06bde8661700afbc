package frames

import (
	"maps"
	"sync"
	"time"
)

// Crowd counts the students whose own runs are being watched as they move. The zero value is empty.
type Crowd struct {
	mu    sync.Mutex
	seen  map[string]time.Time
	swept time.Time
}

// Others counts a student in for a short while, and returns how many others are counted.
func (c *Crowd) Others(student string) int {
	const countsFor = 2 * time.Second
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.seen == nil {
		c.seen = map[string]time.Time{}
	}
	now := time.Now()
	c.seen[student] = now
	if now.Sub(c.swept) > countsFor/4 {
		maps.DeleteFunc(c.seen, func(_ string, last time.Time) bool { return now.Sub(last) > countsFor })
		c.swept = now
	}
	return len(c.seen) - 1
}

// Freshness is how long a moving run's frame is reused. It grows with the crowd, whose frames share the cores.
func Freshness(others int) time.Duration {
	return min(max(Interval*2/3, time.Duration(others)*4*time.Millisecond), time.Second/2)
}
