package frames

import (
	"sync"
	"time"
)

// Interval is the time between a socket's frames.
const Interval = 75 * time.Millisecond

// Shared has the latest frame of each view of one run, so that a class which watches together costs one build.
type Shared struct {
	mu    sync.Mutex
	views map[string]*latest
}

type latest struct {
	sync.Mutex
	frame *Frame
	built time.Time
}

// Get returns a view's frame if that is from this source or still fresh, and otherwise builds it.
func (s *Shared) Get(view, source string, fresh time.Duration, build func() (*Frame, error)) (*Frame, error) {
	l := s.latestOf(view)
	l.Lock()
	defer l.Unlock()
	if l.frame != nil && (l.frame.Source == source || time.Since(l.built) < fresh) {
		return l.frame, nil
	}
	frame, err := build()
	if err == nil {
		l.frame, l.built = frame, time.Now()
	}
	return frame, err
}

func (s *Shared) latestOf(view string) *latest {
	const mostViews = 32
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.views[view] == nil {
		if s.views == nil || len(s.views) >= mostViews {
			s.views = map[string]*latest{}
		}
		s.views[view] = &latest{}
	}
	return s.views[view]
}
