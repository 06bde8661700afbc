package classroom

import (
	"sync"
	"time"
)

// Grace is how long a screen outlasts the page that presented it, so that the teacher's next page can take it over.
const Grace = 4 * time.Second

// Screen is the address that the teacher presents. The zero value presents nothing.
type Screen struct {
	mu      sync.Mutex
	address string
	// presenter is the page that set it last, and ends is zero for as long as that page is open.
	presenter any
	ends      time.Time
}

// Show presents an address, or with an empty one, nothing. The presenter is any comparable value that stands for a page.
func (s *Screen) Show(presenter any, address string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.address, s.presenter, s.ends = address, presenter, time.Time{}
}

// Leave says that a page has closed.
func (s *Screen) Leave(presenter any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.presenter == presenter {
		s.presenter, s.ends = nil, time.Now().Add(Grace)
	}
}

// Address is empty when nothing is presented.
func (s *Screen) Address() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.ends.IsZero() && time.Now().After(s.ends) {
		return ""
	}
	return s.address
}
