package store

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/jmoiron/sqlx"
	"modernc.org/sqlite"

	"gradlab/internal/portable"
)

// Run is a run's row.
type Run struct {
	Number int64
	ID     string
	// Owner may control it, and Account's quota pays for it.
	Owner, Account string
	TokenHash      string `db:"token_hash"`
	Created        int64
	// Name is the user's, Title the data set's, and Labels lists the samplers'.
	Name, Title, Labels string
	Chains              int
	portable.Manifest
	Analysis int
	// Bytes is the disk that it will take.
	Bytes int
	Progress
	// Sweep is the id of the first run of its sweep, if it belongs to one.
	Sweep string
}

// Length is the part of a run's row that changes when it is taken on: its spec, and the disk that it will take.
type Length struct {
	Spec  string
	Bytes int
}

// Progress is the part of a run's row that changes as it goes.
type Progress struct {
	State    string
	Pace     float64
	Failure  string
	Finished bool
}

// DrawsPath is the file of a run's draws.
func (s *Store) DrawsPath(id string) string { return filepath.Join(s.dir, "draws", id) }

// AddRuns adds runs with the parts that they name, all or none.
func (s *Store) AddRuns(runs []Run, parts []portable.Part) error {
	return s.write(func(tx *sqlx.Tx) error {
		if err := addParts(tx, parts...); err != nil {
			return err
		}
		for _, run := range runs {
			if _, err := tx.NamedExec(`INSERT INTO runs VALUES (NULL, :id, :owner, :account, :token_hash, :created, :name, :title, :labels,
				:chains, :spec, :given, :data, :prior, :setup_seconds, :analysis, :bytes, :state, :pace, :failure, :finished, :sweep)`, run); err != nil {
				return err
			}
		}
		return nil
	})
}

// SaveRun records a run's progress together with its checkpoint. Without one, it keeps the last.
func (s *Store) SaveRun(id string, p Progress, l Length, checkpoint []byte) error {
	change := func(tx *sqlx.Tx) error {
		err := exec(tx, `UPDATE runs SET state = ?, pace = ?, failure = ?, finished = ?, spec = ?, bytes = ? WHERE id = ?`,
			p.State, p.Pace, p.Failure, p.Finished, l.Spec, l.Bytes, id)
		if err == nil && checkpoint != nil {
			err = exec(tx, `REPLACE INTO checkpoints SELECT id, ? FROM runs WHERE id = ?`, checkpoint, id)
		}
		return err
	}
	if checkpoint == nil {
		return s.insist(change)
	}
	return s.write(change)
}

// ReopenRun gives a finished run a new length and state.
func (s *Store) ReopenRun(id, state string, l Length) error {
	return s.write(func(tx *sqlx.Tx) error {
		return exec(tx, `UPDATE runs SET state = ?, finished = 0, spec = ?, bytes = ? WHERE id = ?`, state, l.Spec, l.Bytes, id)
	})
}

// Run returns a run's row.
func (s *Store) Run(id string) (run Run, err error) {
	err = s.reader.Get(&run, `SELECT * FROM runs WHERE id = ?`, id)
	return run, err
}

// Checkpoint returns nil for a run that has none yet.
func (s *Store) Checkpoint(id string) (content []byte, err error) {
	if err = s.reader.Get(&content, `SELECT content FROM checkpoints WHERE run = ?`, id); errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	return content, err
}

// Interrupted lists the runs that had work to do, oldest first.
func (s *Store) Interrupted() (ids []string, err error) {
	err = s.reader.Select(&ids, `SELECT id FROM runs WHERE NOT finished AND state != 'paused' ORDER BY number`)
	return ids, err
}

// Search chooses runs.
type Search struct {
	// Owner is nil for everybody's.
	Owner *string
	// Words must each be in the name, the data set, the samplers, the state or the id, in any case.
	Words string
	// Before is a run's Number, or 0 to start from the newest.
	Before int64
	Limit  int
	// WholeSweeps lets the first run of a sweep stand for it, if any of its runs has the words.
	WholeSweeps bool
}

// SQLite's own lower() knows only ASCII.
func init() {
	sqlite.MustRegisterDeterministicScalarFunction("folded", 1, func(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
		return strings.ToLower(fmt.Sprint(args[0])), nil
	})
}

// Runs lists runs, newest first.
func (s *Store) Runs(search Search) (runs []Run, err error) {
	const mostWords = 16
	query, args := `SELECT * FROM runs WHERE number < ?`, []any{search.Before}
	if search.Before <= 0 {
		args[0] = int64(math.MaxInt64)
	}
	if search.Owner != nil {
		query, args = query+` AND owner = ?`, append(args, *search.Owner)
	}
	words := strings.Fields(strings.ToLower(search.Words))
	matches := `instr(folded(concat_ws(' ', name, title, labels, state, id, iif(sweep = '', '', 'sweep'))), ?)`
	if search.WholeSweeps {
		query += ` AND (sweep = '' OR number = (SELECT min(number) FROM runs AS point WHERE point.sweep = runs.sweep))`
		matches = `EXISTS (SELECT 1 FROM runs AS point WHERE (point.id = runs.id OR point.sweep = nullif(runs.sweep, '')) AND ` + matches + `)`
	}
	for _, word := range words[:min(len(words), mostWords)] {
		query, args = query+` AND `+matches, append(args, word)
	}
	err = s.reader.Select(&runs, query+` ORDER BY number DESC LIMIT ?`, append(args, search.Limit)...)
	return runs, err
}

// Sweep lists a sweep's runs in order.
func (s *Store) Sweep(sweep string) (runs []Run, err error) {
	err = s.reader.Select(&runs, `SELECT * FROM runs WHERE sweep = ? ORDER BY number`, sweep)
	return runs, err
}

// RunBytes is the disk that an account's runs take, but for the one with an id.
func (s *Store) RunBytes(account, except string) (bytes int, err error) {
	err = s.reader.Get(&bytes, `SELECT coalesce(sum(bytes), 0) FROM runs WHERE account = ? AND id != ?`, account, except)
	return bytes, err
}

// RenameRun sets the user's name for a run.
func (s *Store) RenameRun(id, name string) error {
	return s.write(func(tx *sqlx.Tx) error { return exec(tx, `UPDATE runs SET name = ? WHERE id = ?`, name, id) })
}

// DeleteRun removes a run, its draws, and the parts that nothing else uses.
func (s *Store) DeleteRun(id string) error {
	remove := func(tx *sqlx.Tx) error {
		return exec(tx, `REPLACE INTO discarded SELECT id FROM runs WHERE id = ?1; DELETE FROM runs WHERE id = ?1`, id)
	}
	err := s.insist(remove)
	if errors.Is(err, ErrFull) && os.Remove(s.DrawsPath(id)) == nil { // the last room is the run's own
		err = s.write(remove)
	}
	if err != nil {
		return err
	}
	s.sweep()
	_ = s.write(dropUnusedParts) // apart, since it can need much room; the next deletion tries again
	return nil
}
