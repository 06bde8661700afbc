package store

import (
	"cmp"
	"errors"
	"time"

	"github.com/jmoiron/sqlx"
)

// AddUpload adds a file, and keeps only this many of its account's latest.
func (s *Folder) AddUpload(u Upload, keep int) error {
	err := s.addUpload(u, statement(`DELETE FROM uploads WHERE account = ?1 AND number NOT IN
			(SELECT number FROM uploads WHERE account = ?1 ORDER BY number DESC LIMIT ?2)`, u.Account, keep))
	s.tidier.request()
	return err
}

// addUpload makes another change in the same transaction.
func (s *Folder) addUpload(u Upload, also func(*sqlx.Tx) error) error {
	part := PartOf(u.Content)
	u.Key, u.Created = part.Key, cmp.Or(u.Created, time.Now().Unix())
	return s.writeWithParts([]Part{part}, func(tx *sqlx.Tx) error {
		if _, err := tx.NamedExec(`INSERT INTO uploads VALUES (NULL, :id, :owner, :account, :name, :part, :created)`, u); err != nil {
			return err
		}
		return also(tx)
	})
}

// TrimUploads keeps only as many of an account's latest files as fit in these bytes.
func (s *Folder) TrimUploads(account string, bytes int) error {
	return s.dropUploads(`number IN (SELECT number FROM (
		SELECT number, sum(file_bytes) OVER (ORDER BY number DESC) AS total FROM uploads JOIN parts ON key = part WHERE account = ?
	) WHERE total > ?)`, account, bytes)
}

func oldestUpload() int64 { return time.Now().Add(-UploadLife).Unix() }

func (s *Folder) dropStaleUploads() error { return s.dropUploads(`created < ?`, oldestUpload()) }

func (s *Folder) dropUploads(condition string, args ...any) error {
	if found, err := readOne[bool](s, `SELECT EXISTS (SELECT 1 FROM uploads WHERE `+condition+`)`, args...); err != nil || !found {
		return err
	}
	err := s.writeEvenIfFull(statement(`DELETE FROM uploads WHERE `+condition, args...))
	if err == nil {
		s.tidier.request()
	}
	return err
}

// Upload returns a file that is no older than UploadLife.
func (s *Folder) Upload(id, owner string) (Upload, error) {
	u, err := readOne[Upload](s, `SELECT * FROM uploads WHERE id = ? AND owner = ? AND created >= ?`, id, owner, oldestUpload())
	if err != nil {
		return u, err
	}
	u.Content, err = s.Part(u.Key)
	return u, err
}

// moveOldUploads makes parts of the files that formats 1 to 3 kept in the database. Their table is dropped whole, since SQLite
// leaves stray copies of rows in a table's pages. On a full disk the files are given up, and their owners must send them again.
func (s *Folder) moveOldUploads() error {
	if found, err := readOne[bool](s, `SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'old_uploads')`); err != nil || !found {
		return err
	}
	for {
		var u Upload
		err := Explain(s.reader.QueryRow(`SELECT id, owner, account, name, content FROM old_uploads ORDER BY number LIMIT 1`).
			Scan(&u.ID, &u.Owner, &u.Account, &u.Name, &u.Content))
		if err == nil {
			err = s.addUpload(u, statement(`DELETE FROM old_uploads WHERE id = ?`, u.ID))
		}
		if errors.Is(err, ErrNotFound) || errors.Is(err, ErrFull) {
			return s.writeEvenIfFull(statement(`DROP TABLE old_uploads`))
		} else if err != nil {
			return err
		}
	}
}
