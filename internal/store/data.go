package store

import (
	"errors"

	"github.com/jmoiron/sqlx"
)

// AddDataset adds one, unshared. If its owner has it already, it becomes their newest, and stays as shared as it was.
func (s *Folder) AddDataset(d DatasetRow, part Part) error {
	return s.writeWithParts([]Part{part}, func(tx *sqlx.Tx) error {
		_, err := tx.NamedExec(`REPLACE INTO datasets VALUES (NULL, :name, :owner, :account,
			EXISTS (SELECT 1 FROM datasets WHERE name = :name AND owner = :owner AND shared), :settings_of, :entry, :data, :bytes, :source)`, d)
		return err
	})
}

// DatasetsNamed lists every owner's data set of a name, oldest first.
func (s *Folder) DatasetsNamed(name string) ([]DatasetRow, error) {
	return readAll[DatasetRow](s, `SELECT * FROM datasets WHERE name = ? ORDER BY number`, name)
}

// Datasets lists an owner's data sets, then those that others share, each newest first.
func (s *Folder) Datasets(owner string) ([]DatasetRow, error) {
	return readAll[DatasetRow](s, `SELECT * FROM datasets WHERE owner = ?1 OR shared ORDER BY owner != ?1, number DESC`, owner)
}

// ShareDataset opens a data set to the class, or closes it.
func (s *Folder) ShareDataset(number int64, shared bool) error {
	return s.writeEvenIfFull(statement(`UPDATE datasets SET shared = ? WHERE number = ?`, shared, number))
}

// DeleteDataset also removes the waiting files that the data set was made from.
func (s *Folder) DeleteDataset(number int64) error {
	err := s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		var d DatasetRow
		var waiting []Upload
		if err := tx.Get(&d, `DELETE FROM datasets WHERE number = ? RETURNING *`, number); err != nil {
			return err
		}
		if err := tx.Select(&waiting, `SELECT * FROM uploads WHERE owner = ?`, d.Owner); err != nil {
			return err
		}
		for _, u := range waiting {
			if !d.madeFrom(u) {
				continue
			}
			if err := exec(tx, `DELETE FROM uploads WHERE number = ?`, u.Number); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil && !errors.Is(err, ErrNotFound) {
		return err
	}
	s.tidier.await(longPatience) // so that the bytes are gone when their owner is told so
	return nil
}

// DatasetDisk is the stored size of an account's data sets.
func (s *Folder) DatasetDisk(account string) (int, error) {
	return readOne[int](s, `SELECT coalesce(sum(`+partBytes+`), 0) FROM parts WHERE key IN (SELECT data FROM datasets WHERE account = ?)`, account)
}

// DatasetUse counts an account's data sets and their bytes, leaving out one name.
func (s *Folder) DatasetUse(account, except string) (count, bytes int, err error) {
	err = s.reader.QueryRow(`SELECT count(*), coalesce(sum(bytes), 0) FROM datasets WHERE account = ? AND name != ?`, account, except).Scan(&count, &bytes)
	return count, bytes, Explain(err)
}
