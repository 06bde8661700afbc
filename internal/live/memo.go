package live

import (
	"sync"
	"time"

	"gradlab/internal/engine/clock"
)

// memo is the latest of some costly result, which is built by one goroutine while others wait for it.
type memo[T any] struct {
	sync.Mutex
	value T
	// version says what it was built from. at is zero until it has been built.
	version string
	at      time.Time
	cost    time.Duration
}

// memos has one for each of a few keys. The zero value is empty.
type memos[T any] struct {
	mu  sync.Mutex
	all map[string]*memo[T]
}

// lock returns a key's memo, which the caller must unlock. It forgets them all when there are too many.
func (m *memos[T]) lock(key string, most int) *memo[T] {
	m.mu.Lock()
	if m.all[key] == nil {
		if m.all == nil || len(m.all) >= most {
			m.all = map[string]*memo[T]{}
		}
		m.all[key] = &memo[T]{}
	}
	found := m.all[key]
	m.mu.Unlock()
	found.Lock()
	return found
}

func (m *memo[T]) rebuild(version string, build func() T) {
	m.version, m.at = version, time.Now()
	m.cost = clock.Timed(func() { m.value = build() })
}
