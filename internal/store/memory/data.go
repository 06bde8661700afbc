package memory

import (
	"slices"

	"gradlab/internal/store"
)

// AddDataset implements store.Store.
func (s *Store) AddDataset(d store.DatasetRow, part store.Part) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.addParts(part); err != nil {
		return err
	}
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
	s.datasets = where(s.datasets, func(d store.DatasetRow) bool { return d.Number != number })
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

// AddUpload implements store.Store.
func (s *Store) AddUpload(u store.Upload, keep int) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	u.Number = s.nextNumber()
	s.uploads = append(s.uploads, u)
	if own := where(s.uploads, func(other store.Upload) bool { return other.Account == u.Account }); len(own) > keep {
		lastDropped := own[len(own)-keep-1].Number
		s.uploads = where(s.uploads, func(other store.Upload) bool { return other.Account != u.Account || other.Number > lastDropped })
	}
	return nil
}

// Upload implements store.Store.
func (s *Store) Upload(id, owner string) (store.Upload, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.IndexFunc(s.uploads, func(u store.Upload) bool { return u.ID == id && u.Owner == owner }); i >= 0 {
		return s.uploads[i], nil
	}
	return store.Upload{}, store.ErrNotFound
}
