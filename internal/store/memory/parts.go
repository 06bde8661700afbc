package memory

import (
	"bytes"
	"context"
	"io"
	"maps"
	"sync"

	"gradlab/internal/store"
)

// AddParts implements store.Store.
func (s *Store) AddParts(ctx context.Context, parts []store.Part) (release func(), err error) {
	s.pin(parts, 1)
	release = sync.OnceFunc(func() { s.pin(parts, -1) })
	for _, part := range parts {
		if err := s.addPart(ctx, part); err != nil {
			release()
			return nil, err
		}
	}
	return release, nil
}

func (s *Store) pin(parts []store.Part, change int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, part := range parts {
		s.pins[part.Key] += change
	}
	maps.DeleteFunc(s.pins, func(_ string, count int) bool { return count == 0 })
	s.dropUnusedParts()
}

func (s *Store) addPart(ctx context.Context, part store.Part) error {
	if _, err := s.Part(part.Key); err == nil {
		return ctx.Err()
	}
	var content bytes.Buffer
	if err := part.Write(ctx, &content); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.parts[part.Key] = content.Bytes()
	return nil
}

// Part implements store.Store.
func (s *Store) Part(key string) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if content, found := s.parts[key]; found {
		return content, nil
	}
	return nil, store.ErrNotFound
}

// OpenPart implements store.Store.
func (s *Store) OpenPart(key string) (io.ReadCloser, int, error) {
	content, err := s.Part(key)
	return io.NopCloser(bytes.NewReader(content)), len(content), err
}

func (s *Store) dropUnusedParts() {
	used := map[string]bool{}
	for _, run := range s.runs {
		used[run.Data], used[run.Prior] = true, true
	}
	for _, d := range s.datasets {
		used[d.Data] = true
	}
	maps.DeleteFunc(s.parts, func(key string, _ []byte) bool { return !used[key] && s.pins[key] == 0 })
}
