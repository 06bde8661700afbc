// Package memory serves the tests that do not yet call tempstore.Open. Delete it once they all do.
package memory

import (
	"sync"

	"gradlab/internal/record/draws"
	"gradlab/internal/store"
)

// Store implements store.Store.
type Store struct {
	mu sync.Mutex
	// lastNumber only grows, so a number is never used twice.
	lastNumber int64
	// These lists are oldest first.
	runs     []store.RunRow
	datasets []store.DatasetRow
	uploads  []store.Upload

	parts, checkpoints map[string][]byte
	pins               map[string]int
	draws              map[string]*draws.Memory
	settings           map[string]string
}

var _ store.Store = (*Store)(nil)

// New returns an empty store.
func New() *Store {
	return &Store{
		parts: map[string][]byte{}, checkpoints: map[string][]byte{}, pins: map[string]int{},
		draws: map[string]*draws.Memory{}, settings: map[string]string{},
	}
}

// Close keeps the content, so that a test can go on as if after a restart.
func (s *Store) Close() error { return nil }

func (s *Store) nextNumber() int64 {
	s.lastNumber++
	return s.lastNumber
}

// where returns a new list of the items that pass a test.
func where[T any](list []T, wanted func(T) bool) (found []T) {
	for _, item := range list {
		if wanted(item) {
			found = append(found, item)
		}
	}
	return found
}

// Setting implements store.Store.
func (s *Store) Setting(name, initial string) (string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, found := s.settings[name]; !found {
		s.settings[name] = initial
	}
	return s.settings[name], nil
}

// SetSetting implements store.Store.
func (s *Store) SetSetting(name, value string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.settings[name] = value
	return nil
}
