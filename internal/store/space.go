package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/jmoiron/sqlx"
)

// SQLite appends every change to its log, deletions too, and later copies the log into the database. On a full disk both
// steps lack room, and the log keeps whatever it has taken, even for a change that failed. This file gets it back.

func (s *Folder) reservePath() string { return filepath.Join(s.dir, "reserve") }

// write makes a change wholly or not at all. It may try the change more than once.
func (s *Folder) write(change func(*sqlx.Tx) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	err := s.transactUsingLogsRoom(change)
	if errors.Is(err, ErrFull) {
		_, _ = s.emptyLog(), s.renewReserve() // as far as they go
	}
	return err
}

// writeEvenIfFull is write for a small change that must succeed on a full disk.
func (s *Folder) writeEvenIfFull(change func(*sqlx.Tx) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	// Pages that are freed on the way would be written to the log if they overflowed the cache.
	defer s.setPragmaForNow("cache_spill", 0, 1)()
	// A copy of the log that cannot finish would take all the room there is, the reserve's included.
	defer s.setPragmaForNow("wal_autocheckpoint", 0, logPages)()
	if err := s.transactUsingLogsRoom(change); !errors.Is(err, ErrFull) {
		return err
	}
	return s.withReserve(func() error { return s.transact(change) })
}

func (s *Folder) transactUsingLogsRoom(change func(*sqlx.Tx) error) error {
	err := s.transact(change)
	if errors.Is(err, ErrFull) && s.emptyLog() == nil {
		return s.transact(change)
	}
	return err
}

func (s *Folder) setPragmaForNow(name string, now, usual int) (restore func()) {
	set := func(value int) { _, _ = s.writer.Exec(fmt.Sprintf(`PRAGMA %s = %d`, name, value)) } // these touch no file
	set(now)
	return func() { set(usual) }
}

// withReserve tries a small step again with the reserve's room, and takes back what is left.
// It lends a little at first, since whatever filled the disk may take the rest.
func (s *Folder) withReserve(step func() error) error {
	err := Explain(step())
	if !errors.Is(err, ErrFull) {
		return err
	}
	for _, lent := range []int64{reserveBytes / 8, reserveBytes} {
		if errors.Is(err, ErrFull) {
			_ = os.Truncate(s.reservePath(), max(0, sizeOf(s.reservePath())-lent)) // it may be spent already
			err = Explain(step())
		}
	}
	_ = s.renewReserve() // as far as it goes
	return err
}

// sizeOf is 0 for a file that is missing.
func sizeOf(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

func (s *Folder) renewReserve() error {
	lacking := reserveBytes - sizeOf(s.reservePath())
	if lacking <= 0 {
		return nil
	}
	file, err := os.OpenFile(s.reservePath(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	filler := make([]byte, lacking)
	_, _ = rand.Read(filler) // zeros would hold no room on a disk that compresses
	_, err = file.Write(filler)
	return errors.Join(err, file.Close())
}

// emptyLog copies the log into the database and cuts it to nothing. It does not wait long for readers, as writers wait for it.
func (s *Folder) emptyLog() error {
	if sizeOf(s.databasePath()+"-wal") == 0 {
		return nil
	}
	_ = s.renewReserve() // as far as it goes, since a copy that cannot finish takes all the room there is
	const patienceMilliseconds = 200
	defer s.setPragmaForNow("busy_timeout", patienceMilliseconds, busyMilliseconds)()
	var busy, frames, copied int
	if err := s.writer.QueryRow(`PRAGMA wal_checkpoint(TRUNCATE)`).Scan(&busy, &frames, &copied); err != nil || busy == 0 {
		return Explain(err)
	}
	return errors.New("the database's log is being read")
}

// betweenWrites takes a step that needs the writer or the reserve to itself.
func (s *Folder) betweenWrites(step func() error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return step()
}

// shrink gives the database's free pages back to the disk, in steps that keep neither the writer nor the log busy for long.
func (s *Folder) shrink(ctx context.Context) error {
	const fewestPages, mostPages = 16, 16 << 10
	for step := logPages; ctx.Err() == nil; {
		var free, pages, pageBytes int
		err := s.reader.QueryRow(`SELECT * FROM pragma_freelist_count, pragma_page_count, pragma_page_size`).Scan(&free, &pages, &pageBytes)
		if err != nil || free == 0 {
			return err
		}
		// Pages that only the log has go first, and in long steps. The log can then be emptied without the database growing.
		onlyInLog := max(0, pages-int(sizeOf(s.databasePath())/int64(pageBytes)))
		left, err := s.vacuum(min(step+onlyInLog, mostPages))
		switch {
		case errors.Is(err, ErrFull) && step > fewestPages:
			step /= 4
		case err != nil || left == 0 || left >= free: // runs that are under way may free pages as fast
			return err
		case free-left >= onlyInLog:
			_ = s.betweenWrites(s.emptyLog) // tidying ends with another try
		}
	}
	return nil
}

// vacuum shortens the database by some of its free pages, and counts those that are left.
func (s *Folder) vacuum(pages int) (left int, err error) {
	err = s.writeEvenIfFull(func(tx *sqlx.Tx) error {
		if err := exec(tx, fmt.Sprintf(`PRAGMA incremental_vacuum(%d)`, pages)); err != nil {
			return err
		}
		return tx.Get(&left, `PRAGMA freelist_count`)
	})
	return left, err
}
