package sqlite

import (
	"errors"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/store"
)

// AddDataset implements store.Store.
func (s *Store) AddDataset(d store.DatasetRow, part store.Part) error {
	return s.writeWithParts([]store.Part{part}, func(tx *sqlx.Tx) error {
		_, err := tx.NamedExec(`REPLACE INTO datasets VALUES (NULL, :name, :owner, :account,
			EXISTS (SELECT 1 FROM datasets WHERE name = :name AND owner = :owner AND shared), :settings_of, :entry, :data, :bytes, :source)`, d)
		return err
	})
}

// DatasetsNamed implements store.Store.
func (s *Store) DatasetsNamed(name string) (list []store.DatasetRow, err error) {
	err = s.readAll(&list, `SELECT * FROM datasets WHERE name = ? ORDER BY number`, name)
	return list, err
}

// Datasets implements store.Store.
func (s *Store) Datasets(owner string) (list []store.DatasetRow, err error) {
	err = s.readAll(&list, `SELECT * FROM datasets WHERE owner = ?1 OR shared ORDER BY owner != ?1, number DESC`, owner)
	return list, err
}

// ShareDataset implements store.Store.
func (s *Store) ShareDataset(number int64, shared bool) error {
	return s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		return exec(tx, `UPDATE datasets SET shared = ? WHERE number = ?`, shared, number)
	})
}

// DeleteDataset implements store.Store.
func (s *Store) DeleteDataset(number int64) error {
	err := s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		var d store.DatasetRow
		var waiting []store.Upload
		if err := tx.Get(&d, `DELETE FROM datasets WHERE number = ? RETURNING *`, number); err != nil {
			return err
		}
		if err := tx.Select(&waiting, `SELECT * FROM uploads WHERE owner = ?`, d.Owner); err != nil {
			return err
		}
		for _, u := range waiting {
			if !d.MadeFrom(u) {
				continue
			}
			if err := exec(tx, `DELETE FROM uploads WHERE number = ?`, u.Number); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	s.tidier.await(longPatience) // so that the bytes are gone when their owner is told so
	return nil
}

// DatasetDisk implements store.Store.
func (s *Store) DatasetDisk(account string) (bytes int, err error) {
	err = s.readOne(&bytes, `SELECT coalesce(sum(`+partBytes+`), 0) FROM parts WHERE key IN (SELECT data FROM datasets WHERE account = ?)`, account)
	return bytes, err
}

// DatasetUse implements store.Store.
func (s *Store) DatasetUse(account, except string) (count, bytes int, err error) {
	err = s.reader.QueryRow(`SELECT count(*), coalesce(sum(bytes), 0) FROM datasets WHERE account = ? AND name != ?`, account, except).Scan(&count, &bytes)
	return count, bytes, explain(err)
}
