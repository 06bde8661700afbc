package cluster

import (
	"log/slog"
	"sync"
	"time"
)

// logger names the broker in every line.
type logger struct {
	*slog.Logger
	mu         sync.Mutex
	complained map[string]time.Time
}

func newLogger(hosts string) *logger {
	return &logger{Logger: slog.With("broker", hosts), complained: map[string]time.Time{}}
}

// complain is for a fault that can recur many times a second. It writes each message at most twice a minute.
func (l *logger) complain(message string, err error) {
	const gap = 30 * time.Second
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.complained[message]) > gap {
		l.complained[message] = time.Now()
		l.Warn(message, "error", withAdvice(err))
	}
}

// resolve lets a complaint be written at once if its fault comes back.
func (l *logger) resolve(message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.complained, message)
}
