package cluster

import (
	"errors"
	"sync"
)

// offers holds what other peers may fetch from this one. Each item is encoded when it is first asked for.
type offers struct {
	mu    sync.Mutex
	items map[string]*item
}

type item struct {
	content func() ([]byte, error)
	holders int
}

func (s *offers) add(key string, encode func() ([]byte, error)) (withdraw func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.items == nil {
		s.items = map[string]*item{}
	}
	if s.items[key] == nil {
		s.items[key] = &item{content: sync.OnceValues(encode)}
	}
	s.items[key].holders++
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.items[key].holders--
		if s.items[key].holders == 0 {
			delete(s.items, key)
		}
	}
}

// errWithdrawn means that nobody wants the work any more.
var errWithdrawn = errors.New("withdrawn")

func (s *offers) get(key string) ([]byte, error) {
	s.mu.Lock()
	found := s.items[key]
	s.mu.Unlock()
	if found == nil {
		return nil, errWithdrawn
	}
	return found.content()
}
