package store

import "github.com/jmoiron/sqlx"

// ReopenRuns gives finished runs a new state, and each by its ID a new length: all of them, or none.
func (s *Folder) ReopenRuns(state string, lengths map[string]Length) error {
	return s.write(func(tx *sqlx.Tx) error {
		for id, l := range lengths {
			if err := exec(tx, `UPDATE runs SET state = ?, finished = 0, spec = ?, bytes = ? WHERE id = ?`, state, l.Spec, l.Bytes, id); err != nil {
				return err
			}
		}
		return nil
	})
}
