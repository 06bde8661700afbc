package store

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/record/draws"
)

// Draws returns the file of a run's draws, which the caller closes.
func (s *Folder) Draws(id string) *draws.File { return draws.Lasting(s.drawsPath(id)) }

func (s *Folder) drawsFolder() string { return filepath.Join(s.dir, "draws") }

func (s *Folder) drawsPath(id string) string { return filepath.Join(s.drawsFolder(), id) }

// AddRuns adds runs with the parts that they name, and numbers them in order. A run takes the title that its data set is listed under.
func (s *Folder) AddRuns(runs []RunRow, parts []Part) error {
	return s.writeWithParts(parts, func(tx *sqlx.Tx) error {
		for _, run := range runs {
			if _, err := tx.NamedExec(`INSERT INTO runs VALUES (NULL, :id, :owner, :account, :token_hash, :created, :name,
				coalesce((SELECT nullif(title, '') FROM datasets WHERE name = `+datasetOf(":spec")+` AND (owner = :owner OR shared) ORDER BY owner != :owner), :title),
				:labels, :chains, :spec, :given, :data, :prior, :setup_seconds, :analysis, :bytes, :state, :pace, :failure, :finished, :sweep, :starts)`, run); err != nil {
				return err
			}
		}
		return nil
	})
}

// datasetOf is the name of the data set in a run's spec, in SQL.
func datasetOf(spec string) string {
	return `iif(json_valid(` + spec + `), json_extract(` + spec + `, '$.dataset'), NULL)`
}

// SaveRun records a run's progress together with its checkpoint. Without one, it keeps the last.
func (s *Folder) SaveRun(id string, p Progress, l Length, checkpoint []byte) error {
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
	checkpoint, err := s.checkpointAsRow(id, checkpoint)
	if err == nil {
		err = s.write(change)
	}
	_ = s.dropOldCheckpoints(id) // or else the next save will, or the run's deletion
	return Explain(err)
}

// Run returns a run's row, or ErrNotFound.
func (s *Folder) Run(id string) (RunRow, error) {
	return readOne[RunRow](s, `SELECT * FROM runs WHERE id = ?`, id)
}

// Checkpoint returns nil for a run that has none yet.
func (s *Folder) Checkpoint(id string) ([]byte, error) {
	content, err := readOne[[]byte](s, `SELECT content FROM checkpoints WHERE run = ?`, id)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return s.checkpointOfRow(content)
}

// Interrupted lists the runs that are neither finished nor paused, oldest first.
func (s *Folder) Interrupted() ([]string, error) {
	return readAll[string](s, `SELECT id FROM runs WHERE NOT finished AND state != 'paused' ORDER BY number`)
}

// Runs lists runs, newest first.
func (s *Folder) Runs(search Search) ([]RunRow, error) {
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
	const mostWords = 16
	words := strings.Fields(strings.ToLower(search.Words))
	for _, word := range words[:min(len(words), mostWords)] {
		query, args = query+` AND `+matches, append(args, word)
	}
	return readAll[RunRow](s, query+` ORDER BY number DESC LIMIT ?`, append(args, search.Limit)...)
}

// Sweep lists a sweep's runs, oldest first.
func (s *Folder) Sweep(sweep string) ([]RunRow, error) {
	return readAll[RunRow](s, `SELECT * FROM runs WHERE sweep = ? ORDER BY number`, sweep)
}

// RunBytes is the disk that an account's runs take. It counts each part once, whether those runs name it or it is one of more.
func (s *Folder) RunBytes(account string, more ...Part) (int, error) {
	// The row without a key is for the runs themselves. One query sees them and their parts at one moment.
	type size struct {
		Key   string `db:"key"`
		Bytes int    `db:"bytes"`
	}
	sizes, err := readAll[size](s, `WITH counted AS (SELECT data, prior, bytes FROM runs WHERE account = ?)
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

// SetStarts records a run's Starts, even on a full disk.
func (s *Folder) SetStarts(id string, starts int) error {
	return s.writeEvenIfFull(statement(`UPDATE runs SET starts = ? WHERE id = ?`, starts, id))
}

// RenameRun gives a run the user's name for it.
func (s *Folder) RenameRun(id, name string) error {
	return s.write(statement(`UPDATE runs SET name = ? WHERE id = ?`, name, id))
}

// DeleteRun removes a run with its checkpoint and draws. It is no error if there is none.
// The space of a large one may be freed only after it returns.
func (s *Folder) DeleteRun(id string) error {
	remove := func(tx *sqlx.Tx) error {
		if err := exec(tx, `REPLACE INTO discarded SELECT id FROM runs WHERE id = ?`, id); err != nil {
			return err
		}
		return exec(tx, `DELETE FROM runs WHERE id = ?`, id)
	}
	err := s.writeEvenIfFull(remove)
	if errors.Is(err, ErrFull) && os.Remove(s.drawsPath(id)) == nil { // the last room is the run's own
		err = s.writeEvenIfFull(remove)
	}
	if err == nil {
		s.tidier.await(shortPatience)
	}
	return err
}
