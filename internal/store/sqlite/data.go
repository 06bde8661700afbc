package sqlite

import (
	"github.com/jmoiron/sqlx"

	"gradlab/internal/store"
)

// AddDataset implements store.Store.
func (s *Store) AddDataset(d store.DatasetRow, part store.Part) error {
	return s.write(func(tx *sqlx.Tx) error {
		if err := addParts(tx, part); err != nil {
			return err
		}
		_, err := tx.NamedExec(`REPLACE INTO datasets VALUES (NULL, :name, :owner, :account,
			EXISTS (SELECT 1 FROM datasets WHERE name = :name AND owner = :owner AND shared), :settings_of, :entry, :data, :bytes)`, d)
		return err
	})
}

// Datasets implements store.Store.
func (s *Store) Datasets(owner string) (list []store.DatasetRow, err error) {
	err = s.reader.Select(&list, `SELECT * FROM datasets WHERE owner = ?1 OR shared ORDER BY owner != ?1, number DESC`, owner)
	return list, err
}

// ShareDataset implements store.Store.
func (s *Store) ShareDataset(number int64, shared bool) error {
	return s.write(func(tx *sqlx.Tx) error {
		return exec(tx, `UPDATE datasets SET shared = ? WHERE number = ?`, shared, number)
	})
}

// DeleteDataset implements store.Store.
func (s *Store) DeleteDataset(number int64) error {
	err := s.writeEvenIfFull(func(tx *sqlx.Tx) error { return exec(tx, `DELETE FROM datasets WHERE number = ?`, number) })
	if err == nil {
		_ = s.write(dropUnusedParts) // as in DeleteRun
	}
	return err
}

// AddUpload implements store.Store.
func (s *Store) AddUpload(u store.Upload, keep int) error {
	return s.write(func(tx *sqlx.Tx) error {
		if _, err := tx.NamedExec(`INSERT INTO uploads VALUES (NULL, :id, :owner, :account, :name, :content)`, u); err != nil {
			return err
		}
		return exec(tx, `DELETE FROM uploads WHERE account = ?1 AND number NOT IN
			(SELECT number FROM uploads WHERE account = ?1 ORDER BY number DESC LIMIT ?2)`, u.Account, keep)
	})
}

// Upload implements store.Store.
func (s *Store) Upload(id, owner string) (u store.Upload, err error) {
	err = explain(s.reader.Get(&u, `SELECT * FROM uploads WHERE id = ? AND owner = ?`, id, owner))
	return u, err
}

// DatasetUse implements store.Store.
func (s *Store) DatasetUse(account, except string) (count, bytes int, err error) {
	err = s.reader.QueryRow(`SELECT count(*), coalesce(sum(bytes), 0) FROM datasets WHERE account = ? AND name != ?`, account, except).Scan(&count, &bytes)
	return count, bytes, err
}
