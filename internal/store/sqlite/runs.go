package sqlite

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/jmoiron/sqlx"
	modernc "modernc.org/sqlite"

	"gradlab/internal/record/draws"
	"gradlab/internal/store"
)

// Draws implements store.Store.
func (s *Store) Draws(id string) *draws.File { return draws.Lasting(s.drawsPath(id)) }

func (s *Store) drawsFolder() string { return filepath.Join(s.dir, "draws") }

func (s *Store) drawsPath(id string) string { return filepath.Join(s.drawsFolder(), id) }

// AddRuns implements store.Store.
func (s *Store) AddRuns(runs []store.RunRow, parts []store.Part) error {
	return s.writeWithParts(parts, func(tx *sqlx.Tx) error {
		for _, run := range runs {
			if _, err := tx.NamedExec(`INSERT INTO runs VALUES (NULL, :id, :owner, :account, :token_hash, :created, :name, :title, :labels,
				:chains, :spec, :given, :data, :prior, :setup_seconds, :analysis, :bytes, :state, :pace, :failure, :finished, :sweep, :starts)`, run); err != nil {
				return err
			}
		}
		return nil
	})
}

// SaveRun implements store.Store.
func (s *Store) SaveRun(id string, p store.Progress, l store.Length, checkpoint []byte) error {
	change := func(tx *sqlx.Tx) error {
		err := exec(tx, `UPDATE runs SET state = ?, pace = ?, failure = ?, finished = ?, spec = ?, bytes = ? WHERE id = ?`,
			p.State, p.Pace, p.Failure, p.Finished, l.Spec, l.Bytes, id)
		if err == nil && checkpoint != nil {
			err = exec(tx, `REPLACE INTO checkpoints SELECT id, ? FROM runs WHERE id = ?`, checkpoint, id)
		}
		return err
	}
	if checkpoint == nil {
		return s.writeEvenIfFull(change)
	}
	return s.write(change)
}

// ReopenRun implements store.Store.
func (s *Store) ReopenRun(id, state string, l store.Length) error {
	return s.write(func(tx *sqlx.Tx) error {
		return exec(tx, `UPDATE runs SET state = ?, finished = 0, spec = ?, bytes = ? WHERE id = ?`, state, l.Spec, l.Bytes, id)
	})
}

// Run implements store.Store.
func (s *Store) Run(id string) (run store.RunRow, err error) {
	err = s.readOne(&run, `SELECT * FROM runs WHERE id = ?`, id)
	return run, err
}

// Checkpoint implements store.Store.
func (s *Store) Checkpoint(id string) (content []byte, err error) {
	if err = s.readOne(&content, `SELECT content FROM checkpoints WHERE run = ?`, id); errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	return content, err
}

// Interrupted implements store.Store.
func (s *Store) Interrupted() (ids []string, err error) {
	err = s.readAll(&ids, `SELECT id FROM runs WHERE NOT finished AND state != 'paused' ORDER BY number`)
	return ids, err
}

// SQLite's own lower() knows only ASCII.
func init() {
	modernc.MustRegisterDeterministicScalarFunction("folded", 1, func(_ *modernc.FunctionContext, args []driver.Value) (driver.Value, error) {
		return strings.ToLower(fmt.Sprint(args[0])), nil
	})
}

// Runs implements store.Store.
func (s *Store) Runs(search store.Search) (runs []store.RunRow, err error) {
	query, args := `SELECT * FROM runs WHERE number < ?`, []any{search.Before}
	if search.Before <= 0 {
		args[0] = int64(math.MaxInt64)
	}
	if search.Owner != nil {
		query, args = query+` AND owner = ?`, append(args, *search.Owner)
	}
	matches := `instr(folded(concat_ws(' ', name, title, labels, state, id, iif(sweep = '', '', 'sweep'))), ?)`
	if search.WholeSweeps {
		query += ` AND (sweep = '' OR number = (SELECT min(number) FROM runs AS point WHERE point.sweep = runs.sweep))`
		matches = `EXISTS (SELECT 1 FROM runs AS point WHERE (point.id = runs.id OR point.sweep = nullif(runs.sweep, '')) AND ` + matches + `)`
	}
	for _, word := range search.Terms() {
		query, args = query+` AND `+matches, append(args, word)
	}
	err = s.readAll(&runs, query+` ORDER BY number DESC LIMIT ?`, append(args, search.Limit)...)
	return runs, err
}

// Sweep implements store.Store.
func (s *Store) Sweep(sweep string) (runs []store.RunRow, err error) {
	err = s.readAll(&runs, `SELECT * FROM runs WHERE sweep = ? ORDER BY number`, sweep)
	return runs, err
}

// RunBytes implements store.Store.
func (s *Store) RunBytes(account string, more ...store.Part) (int, error) {
	// The row without a key is for the runs themselves. One query sees them and their parts at one moment.
	var sizes []struct {
		Key   string `db:"key"`
		Bytes int    `db:"bytes"`
	}
	err := s.readAll(&sizes, `WITH counted AS (SELECT data, prior, bytes FROM runs WHERE account = ?)
		SELECT '' AS key, coalesce(sum(bytes), 0) AS bytes FROM counted UNION ALL
		SELECT key, `+partBytes+` FROM parts WHERE key IN (SELECT data FROM counted UNION SELECT prior FROM counted)`, account)
	bytes, counted := 0, map[string]bool{}
	for _, size := range sizes {
		bytes, counted[size.Key] = bytes+size.Bytes, true
	}
	for _, part := range more {
		if !counted[part.Key] {
			bytes, counted[part.Key] = bytes+part.Bytes, true
		}
	}
	return bytes, err
}

// SetStarts implements store.Store.
func (s *Store) SetStarts(id string, starts int) error {
	return s.writeEvenIfFull(func(tx *sqlx.Tx) error { return exec(tx, `UPDATE runs SET starts = ? WHERE id = ?`, starts, id) })
}

// RenameRun implements store.Store.
func (s *Store) RenameRun(id, name string) error {
	return s.write(func(tx *sqlx.Tx) error { return exec(tx, `UPDATE runs SET name = ? WHERE id = ?`, name, id) })
}

// DeleteRun implements store.Store.
func (s *Store) DeleteRun(id string) error {
	remove := func(tx *sqlx.Tx) error {
		return exec(tx, `REPLACE INTO discarded SELECT id FROM runs WHERE id = ?1; DELETE FROM runs WHERE id = ?1`, id)
	}
	err := s.writeEvenIfFull(remove)
	if errors.Is(err, store.ErrFull) && os.Remove(s.drawsPath(id)) == nil { // the last room is the run's own
		err = s.writeEvenIfFull(remove)
	}
	if err == nil {
		s.tidier.await(shortPatience)
	}
	return err
}
