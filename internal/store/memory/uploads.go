package memory

import (
	"cmp"
	"slices"
	"time"

	"gradlab/internal/store"
)

// AddUpload implements store.Store.
func (s *Store) AddUpload(u store.Upload, keep int) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	u.Number, u.Key, u.Created = s.nextNumber(), store.KeyOf(u.Content), cmp.Or(u.Created, time.Now().Unix())
	s.uploads = append(s.uploads, u)
	s.keepUploads(u.Account, keep, func(store.Upload) int { return 1 })
	return nil
}

// TrimUploads implements store.Store.
func (s *Store) TrimUploads(account string, bytes int) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keepUploads(account, bytes, func(u store.Upload) int { return len(u.Content) })
	return nil
}

// keepUploads keeps as many of an account's latest files as fit in the room.
func (s *Store) keepUploads(account string, room int, size func(store.Upload) int) {
	for i := len(s.uploads) - 1; i >= 0; i-- {
		if s.uploads[i].Account != account {
			continue
		}
		if room -= size(s.uploads[i]); room < 0 {
			s.uploads = slices.Delete(s.uploads, i, i+1)
		}
	}
}

// Upload implements store.Store.
func (s *Store) Upload(id, owner string) (store.Upload, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.uploads = slices.DeleteFunc(s.uploads, func(u store.Upload) bool { return time.Since(time.Unix(u.Created, 0)) > store.UploadLife })
	if i := slices.IndexFunc(s.uploads, func(u store.Upload) bool { return u.ID == id && u.Owner == owner }); i >= 0 {
		return s.uploads[i], nil
	}
	return store.Upload{}, store.ErrNotFound
}
