package memory

import (
	"context"
	"slices"
	"strings"

	"gradlab/internal/record/draws"
	"gradlab/internal/store"
)

// AddRuns implements store.Store.
func (s *Store) AddRuns(runs []store.RunRow, parts []store.Part) error {
	release, err := s.AddParts(context.Background(), parts)
	if err != nil {
		return err
	}
	defer release()
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, run := range runs {
		run.Number = s.nextNumber()
		s.runs = append(s.runs, run)
	}
	return nil
}

func (s *Store) indexOf(id string) int {
	return slices.IndexFunc(s.runs, func(run store.RunRow) bool { return run.ID == id })
}

// update does nothing if there is no such run.
func (s *Store) update(id string, change func(*store.RunRow)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := s.indexOf(id); i >= 0 {
		change(&s.runs[i])
	}
	return nil
}

// SaveRun implements store.Store.
func (s *Store) SaveRun(id string, p store.Progress, l store.Length, checkpoint []byte) error {
	return s.update(id, func(run *store.RunRow) {
		run.Progress, run.Spec, run.Bytes = p, l.Spec, l.Bytes
		if checkpoint != nil {
			s.checkpoints[id] = checkpoint
		}
	})
}

// ReopenRun implements store.Store.
func (s *Store) ReopenRun(id, state string, l store.Length) error {
	return s.update(id, func(run *store.RunRow) { run.State, run.Finished, run.Spec, run.Bytes = state, false, l.Spec, l.Bytes })
}

// RenameRun implements store.Store.
func (s *Store) RenameRun(id, name string) error {
	return s.update(id, func(run *store.RunRow) { run.Name = name })
}

// SetStarts implements store.Store.
func (s *Store) SetStarts(id string, starts int) error {
	return s.update(id, func(run *store.RunRow) { run.Starts = starts })
}

// DeleteRun implements store.Store.
func (s *Store) DeleteRun(id string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs = where(s.runs, func(run store.RunRow) bool { return run.ID != id })
	delete(s.checkpoints, id)
	delete(s.draws, id)
	s.dropUnusedParts()
	return nil
}

// Run implements store.Store.
func (s *Store) Run(id string) (store.RunRow, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := s.indexOf(id); i >= 0 {
		return s.runs[i], nil
	}
	return store.RunRow{}, store.ErrNotFound
}

// Checkpoint implements store.Store.
func (s *Store) Checkpoint(id string) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.checkpoints[id], nil
}

// Draws implements store.Store.
func (s *Store) Draws(id string) *draws.File {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.draws[id] == nil {
		s.draws[id] = &draws.Memory{}
	}
	return draws.InMemory(s.draws[id])
}

// Runs implements store.Store.
func (s *Store) Runs(search store.Search) ([]store.RunRow, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	found := where(s.runs, func(run store.RunRow) bool { return s.matches(run, search) })
	slices.Reverse(found)
	return found[:min(len(found), search.Limit)], nil
}

func (s *Store) matches(run store.RunRow, search store.Search) bool {
	if (search.Before > 0 && run.Number >= search.Before) || (search.Owner != nil && run.Owner != *search.Owner) {
		return false
	}
	standsFor := []store.RunRow{run}
	if search.WholeSweeps && run.Sweep != "" {
		standsFor = s.sweep(run.Sweep)
	}
	text := ""
	for _, r := range standsFor {
		text += strings.ToLower(strings.Join([]string{r.Name, r.Title, r.Labels, r.State, r.ID, ""}, " "))
		if r.Sweep != "" {
			text += "sweep "
		}
	}
	return standsFor[0].ID == run.ID && !slices.ContainsFunc(search.Terms(), func(word string) bool { return !strings.Contains(text, word) })
}

func (s *Store) sweep(sweep string) []store.RunRow {
	return where(s.runs, func(run store.RunRow) bool { return run.Sweep == sweep })
}

// Sweep implements store.Store.
func (s *Store) Sweep(sweep string) ([]store.RunRow, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sweep(sweep), nil
}

// Interrupted implements store.Store.
func (s *Store) Interrupted() (ids []string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, run := range s.runs {
		if !run.Finished && run.State != "paused" {
			ids = append(ids, run.ID)
		}
	}
	return ids, nil
}

// RunBytes implements store.Store.
func (s *Store) RunBytes(account string, more ...store.Part) (bytes int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	sizes := map[string]int{}
	for _, part := range more {
		sizes[part.Key] = part.Bytes
	}
	for _, run := range s.runs {
		if run.Account == account {
			bytes += run.Bytes
			sizes[run.Data], sizes[run.Prior] = len(s.parts[run.Data]), len(s.parts[run.Prior])
		}
	}
	for _, size := range sizes {
		bytes += size
	}
	return bytes, nil
}
