package host

import (
	"context"
	"sync"
)

// locks has one for each key.
type locks struct {
	mu sync.Mutex
	// held has a channel that is closed when the key's lock is let go.
	held map[string]chan struct{}
}

// lock waits for a key's lock, unless the context ends first.
func (l *locks) lock(ctx context.Context, key string) (unlock func(), err error) {
	for {
		free, taken := l.take(key)
		if taken {
			return func() {
				l.mu.Lock()
				defer l.mu.Unlock()
				delete(l.held, key)
				close(free)
			}, nil
		}
		select {
		case <-free:
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

func (l *locks) take(key string) (free chan struct{}, taken bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if free, held := l.held[key]; held {
		return free, false
	}
	if l.held == nil {
		l.held = map[string]chan struct{}{}
	}
	l.held[key] = make(chan struct{})
	return l.held[key], true
}
