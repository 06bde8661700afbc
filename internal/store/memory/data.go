package memory

import (
	"context"
	"slices"

	"gradlab/internal/store"
)

// AddDataset implements store.Store.
func (s *Store) AddDataset(d store.DatasetRow, part store.Part) error {
	release, err := s.AddParts(context.Background(), []store.Part{part})
	if err != nil {
		return err
	}
	defer release()
	s.mu.Lock()
	defer s.mu.Unlock()
	d.Number, d.Shared = s.nextNumber(), false
	if i := slices.IndexFunc(s.datasets, func(old store.DatasetRow) bool { return old.Name == d.Name && old.Owner == d.Owner }); i >= 0 {
		d.Shared = s.datasets[i].Shared
		s.datasets = slices.Delete(s.datasets, i, i+1)
	}
	s.datasets = append(s.datasets, d)
	return nil
}

// ShareDataset implements store.Store.
func (s *Store) ShareDataset(number int64, shared bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.IndexFunc(s.datasets, func(d store.DatasetRow) bool { return d.Number == number }); i >= 0 {
		s.datasets[i].Shared = shared
	}
	return nil
}

// DeleteDataset implements store.Store.
func (s *Store) DeleteDataset(number int64) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.IndexFunc(s.datasets, func(d store.DatasetRow) bool { return d.Number == number }); i >= 0 {
		s.uploads = slices.DeleteFunc(s.uploads, s.datasets[i].MadeFrom)
		s.datasets = slices.Delete(s.datasets, i, i+1)
	}
	s.dropUnusedParts()
	return nil
}

// Datasets implements store.Store.
func (s *Store) Datasets(owner string) ([]store.DatasetRow, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	list := slices.Concat(
		where(s.datasets, func(d store.DatasetRow) bool { return d.Owner != owner && d.Shared }),
		where(s.datasets, func(d store.DatasetRow) bool { return d.Owner == owner }),
	)
	slices.Reverse(list)
	return list, nil
}

// DatasetUse implements store.Store.
func (s *Store) DatasetUse(account, except string) (count, bytes int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, d := range s.datasets {
		if d.Account == account && d.Name != except {
			count, bytes = count+1, bytes+d.Bytes
		}
	}
	return count, bytes, nil
}

// DatasetsNamed implements store.Store.
func (s *Store) DatasetsNamed(name string) ([]store.DatasetRow, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return where(s.datasets, func(d store.DatasetRow) bool { return d.Name == name }), nil
}

// DatasetDisk implements store.Store.
func (s *Store) DatasetDisk(account string) (bytes int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	counted := map[string]bool{}
	for _, d := range s.datasets {
		if d.Account == account && !counted[d.Data] {
			bytes, counted[d.Data] = bytes+len(s.parts[d.Data]), true
		}
	}
	return bytes, nil
}
