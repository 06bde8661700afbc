package sqlite

import (
	"cmp"
	"errors"
	"time"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/store"
)

// AddUpload implements store.Store.
func (s *Store) AddUpload(u store.Upload, keep int) error {
	err := s.addUpload(u, func(tx *sqlx.Tx) error {
		return exec(tx, `DELETE FROM uploads WHERE account = ?1 AND number NOT IN
			(SELECT number FROM uploads WHERE account = ?1 ORDER BY number DESC LIMIT ?2)`, u.Account, keep)
	})
	s.tidier.request()
	return err
}

// addUpload makes another change in the same transaction.
func (s *Store) addUpload(u store.Upload, also func(*sqlx.Tx) error) error {
	part := store.PartOf(u.Content)
	u.Key, u.Created = part.Key, cmp.Or(u.Created, time.Now().Unix())
	return s.writeWithParts([]store.Part{part}, func(tx *sqlx.Tx) error {
		if _, err := tx.NamedExec(`INSERT INTO uploads VALUES (NULL, :id, :owner, :account, :name, :part, :created)`, u); err != nil {
			return err
		}
		return also(tx)
	})
}

// TrimUploads implements store.Store.
func (s *Store) TrimUploads(account string, bytes int) error {
	return s.dropUploads(`number IN (SELECT number FROM (
		SELECT number, sum(file_bytes) OVER (ORDER BY number DESC) AS total FROM uploads JOIN parts ON key = part WHERE account = ?
	) WHERE total > ?)`, account, bytes)
}

func oldestUpload() int64 { return time.Now().Add(-store.UploadLife).Unix() }

func (s *Store) dropStaleUploads() error { return s.dropUploads(`created < ?`, oldestUpload()) }

func (s *Store) dropUploads(condition string, args ...any) error {
	var found bool
	if err := s.readOne(&found, `SELECT EXISTS (SELECT 1 FROM uploads WHERE `+condition+`)`, args...); err != nil || !found {
		return err
	}
	err := s.writeEvenIfFull(func(tx *sqlx.Tx) error { return exec(tx, `DELETE FROM uploads WHERE `+condition, args...) })
	if err == nil {
		s.tidier.request()
	}
	return err
}

// Upload implements store.Store.
func (s *Store) Upload(id, owner string) (u store.Upload, err error) {
	if err := s.readOne(&u, `SELECT * FROM uploads WHERE id = ? AND owner = ? AND created >= ?`, id, owner, oldestUpload()); err != nil {
		return u, err
	}
	u.Content, err = s.Part(u.Key)
	return u, err
}

// moveOldUploads makes parts of the files that formats 1 to 3 kept in the database. Their table is dropped whole, since SQLite
// leaves stray copies of rows in a table's pages. On a full disk the files are given up, and their owners must send them again.
func (s *Store) moveOldUploads() error {
	var found bool
	if err := s.readOne(&found, `SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'old_uploads')`); err != nil || !found {
		return err
	}
	for {
		var u store.Upload
		err := explain(s.reader.QueryRow(`SELECT id, owner, account, name, content FROM old_uploads ORDER BY number LIMIT 1`).
			Scan(&u.ID, &u.Owner, &u.Account, &u.Name, &u.Content))
		if err == nil {
			err = s.addUpload(u, func(tx *sqlx.Tx) error { return exec(tx, `DELETE FROM old_uploads WHERE id = ?`, u.ID) })
		}
		if errors.Is(err, store.ErrNotFound) || errors.Is(err, store.ErrFull) {
			return s.writeEvenIfFull(func(tx *sqlx.Tx) error { return exec(tx, `DROP TABLE old_uploads`) })
		} else if err != nil {
			return err
		}
	}
}
