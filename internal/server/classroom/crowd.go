package classroom

import (
	"maps"
	"sync"
	"time"

	"gradlab/internal/account"
)

// Crowd counts the students whose own runs are being watched as they move. The zero value is empty.
type Crowd struct {
	mu    sync.Mutex
	seen  map[string]time.Time
	swept time.Time
}

// Others counts a student in for a short while, and returns how many others are counted. The teacher is
// never in a crowd.
func (c *Crowd) Others(user account.User) int {
	const countsFor = 2 * time.Second
	if user.Teacher() {
		return 0
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.seen == nil {
		c.seen = map[string]time.Time{}
	}
	now := time.Now()
	c.seen[user.Account] = now
	if now.Sub(c.swept) > countsFor/4 {
		maps.DeleteFunc(c.seen, func(_ string, last time.Time) bool { return now.Sub(last) > countsFor })
		c.swept = now
	}
	return len(c.seen) - 1
}
