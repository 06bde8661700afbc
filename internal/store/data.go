package store

import (
	"cmp"
	"errors"
	"slices"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/store/format"
)

// AddDataset adds one with its parts. If its owner has it already, it becomes their newest, and stays shared if it was.
func (s *Folder) AddDataset(d DatasetRow, parts ...Part) error {
	return s.writeWithParts(parts, func(tx *sqlx.Tx) error {
		_, err := tx.NamedExec(`REPLACE INTO datasets VALUES (NULL, :name, :owner, :account,
			:shared OR EXISTS (SELECT 1 FROM datasets WHERE name = :name AND owner = :owner AND shared), :settings_of, :entry, :data, :bytes, :source,
			:title, :created, :recipe, :file, :covariance)`, d)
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

// RenameDataset sets a data set's title, which may be empty, and the title of its owner's runs on it.
func (s *Folder) RenameDataset(number int64, title string) error {
	return s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		var d DatasetRow
		if err := tx.Get(&d, `UPDATE datasets SET title = ? WHERE number = ? RETURNING *`, title, number); err != nil {
			return err
		}
		info, err := format.DecodeInfo(d.Info)
		if err != nil {
			return err
		}
		return exec(tx, `UPDATE runs SET title = ? WHERE owner = ? AND `+datasetOf("spec")+` = ?`, cmp.Or(title, info.Title()), d.Owner, d.Name)
	})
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

// accountsParts selects the keys of the parts that the data sets of the account ?1 keep.
const accountsParts = `SELECT data FROM datasets WHERE account = ?1 UNION SELECT file FROM datasets WHERE account = ?1
	UNION SELECT covariance FROM datasets WHERE account = ?1`

// DatasetDisk is the stored size of an account's data sets, with their files.
func (s *Folder) DatasetDisk(account string) (int, error) {
	return readOne[int](s, `SELECT coalesce(sum(`+partBytes+`), 0) FROM parts WHERE key IN (`+accountsParts+`)`, account)
}

// datasetDiskWith is DatasetDisk as it would be with some more parts.
func (s *Folder) datasetDiskWith(account string, parts []Part) (int, error) {
	bytes, diskErr := s.DatasetDisk(account)
	held, heldErr := readAll[string](s, accountsParts, account)
	for _, part := range parts {
		if !slices.Contains(held, part.Key) {
			bytes += part.Bytes
		}
	}
	return bytes, cmp.Or(diskErr, heldErr)
}

// DatasetUse counts an account's data sets and their bytes, leaving out one name or more.
func (s *Folder) DatasetUse(account string, except ...string) (count, bytes int, err error) {
	query, args, err := sqlx.In(`SELECT count(*), coalesce(sum(bytes), 0) FROM datasets WHERE account = ? AND name NOT IN (?)`, account, except)
	if err == nil {
		err = s.reader.QueryRow(query, args...).Scan(&count, &bytes)
	}
	return count, bytes, Explain(err)
}
