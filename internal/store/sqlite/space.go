package sqlite

import (
	"errors"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/store"
)

// reserveBytes are held in a file, and lent out when a full disk would otherwise stop the store from opening,
// or a run from being marked as failed or deleted.
const reserveBytes = 1 << 20

func (s *Store) reservePath() string { return filepath.Join(s.dir, "reserve") }

// writeEvenIfFull is write for a small change that must succeed on a full disk.
func (s *Store) writeEvenIfFull(change func(*sqlx.Tx) error) error {
	return s.withReserve(func() error { return s.write(change) })
}

// withReserve tries a small step again with the reserve's room, and takes back what is left before draws can fill it.
func (s *Store) withReserve(step func() error) error {
	if err := explain(step()); !errors.Is(err, store.ErrFull) {
		return err
	}
	_ = os.Remove(s.reservePath()) // it may be spent already
	err := step()
	_ = s.renewReserve() // as far as it goes
	return err
}

func (s *Store) renewReserve() error {
	if info, err := os.Stat(s.reservePath()); err == nil && info.Size() >= reserveBytes {
		return nil
	}
	return os.WriteFile(s.reservePath(), make([]byte, reserveBytes), 0o600)
}

// tidy removes the draws of deleted runs, and renews the reserve. What it cannot do now waits for the next time.
func (s *Store) tidy() {
	var discarded []string
	err := s.reader.Select(&discarded, `SELECT run FROM discarded`)
	for _, id := range discarded {
		if err = os.Remove(s.drawsPath(id)); err == nil || errors.Is(err, os.ErrNotExist) {
			err = s.write(func(tx *sqlx.Tx) error { return exec(tx, `DELETE FROM discarded WHERE run = ?`, id) })
		}
	}
	if err = errors.Join(err, s.renewReserve()); err != nil {
		slog.Warn("the data folder was not tidied", "error", explain(err))
	}
}
