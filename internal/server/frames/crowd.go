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

// Others notes one of them, and returns how many more there are.
func (c *Crowd) Others(student string) int {
	const memory = 2 * time.Second
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.seen == nil {
		c.seen = map[string]time.Time{}
	}
	now := time.Now()
	if c.seen[student] = now; now.Sub(c.swept) > memory/4 {
		maps.DeleteFunc(c.seen, func(_ string, last time.Time) bool { return now.Sub(last) > memory })
		c.swept = now
	}
	return len(c.seen) - 1
}

// Freshness is how long a frame of a moving run will do, with so many others to build.
func Freshness(others int) time.Duration {
	return min(max(Interval*2/3, time.Duration(others)*4*time.Millisecond), time.Second/2)
}
