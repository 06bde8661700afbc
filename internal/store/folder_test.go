package store

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"gradlab/internal/testkit"
)

const incrementalVacuum = 2

func pragma(t *testing.T, db *sqlx.DB, name string) (value int) {
	testkit.Must(0, db.Get(&value, `PRAGMA `+name))(t)
	return value
}

func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	for _, entry := range testkit.Must(os.ReadDir(dir))(t) {
		path := filepath.Join(dir, entry.Name())
		content, _ := os.ReadFile(path)
		files[path] = fmt.Sprint(testkit.Must(entry.Info())(t).ModTime(), string(content))
		if entry.IsDir() {
			maps.Copy(files, contents(t, path))
		}
	}
	return files
}

func refusedUntouched(t *testing.T, dir, reason string) {
	t.Helper()
	before := contents(t, dir)
	if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), reason) || !maps.Equal(before, contents(t, dir)) {
		t.Errorf("got %v, or the folder changed", err)
	}
}

func TestAMigrationIsWholeOrNothingAndANewerStoreIsRefusedUntouched(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a ? % # é")
	s := testkit.Must(Open(dir))(t)
	testkit.Must(0, s.SetSetting("colour", "red"))(t)
	const repaint = `UPDATE settings SET value = 'dark ' || value`
	colour := func() string { return testkit.Must(s.Setting("colour", ""))(t) }
	if err := s.migrate(append(migrations(), repaint, "nonsense")); err == nil || colour() != "red" {
		t.Errorf("a failed upgrade gave %v, and left %q", err, colour())
	}
	for range 2 {
		if err := s.migrate(append(migrations(), repaint)); err != nil || colour() != "dark red" {
			t.Errorf("an upgrade gave %v, and left %q", err, colour())
		}
	}
	testkit.Must(0, s.Close())(t)
	refusedUntouched(t, dir, "a newer gradlab wrote it")
}

func TestAnotherProgramsFileIsRefusedUntouched(t *testing.T) {
	dir := t.TempDir()
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "gradlab.db"), []byte("notes"), 0o600))(t)
	refusedUntouched(t, dir, "not a store of gradlab's")
}

// Otherwise a full disk would keep the server from starting, and so its runs from being deleted.
func TestOpeningAStoreAgainWritesNothing(t *testing.T) {
	dir := t.TempDir()
	for round := range 2 {
		s := testkit.Must(Open(dir))(t)
		if log := testkit.Must(os.Stat(filepath.Join(dir, "gradlab.db-wal")))(t); round > 0 && log.Size() > 0 {
			t.Errorf("it wrote %d bytes", log.Size())
		}
		if pragma(t, s.reader, "auto_vacuum") != incrementalVacuum {
			t.Error("deleting will free no space")
		}
		testkit.Must(0, s.Close())(t)
	}
}

func TestFormatOnesSweepsAreToldApartEvenWithRunsMissing(t *testing.T) {
	db := testkit.Must(connect(filepath.Join(t.TempDir(), "gradlab.db"), 1, ""))(t)
	defer db.Close()
	tx := testkit.Must(db.Beginx())(t)
	tx.MustExec(migrations()[0])
	// a and b are sweeps in a row, and b has lost its first runs. c is an ordinary run.
	for _, row := range []struct {
		number, analysis int
		id               string
		target           float64
	}{{1, 1, "a1", 0.1}, {3, 1, "a3", 0.30000000000000004}, {9, 1, "a9", 0.9}, {12, 1, "b3", 0.3}, {18, 1, "b9", 0.9}, {19, 0, "c", 0.1}} {
		testkit.Must(0, exec(tx, `INSERT INTO runs VALUES (?, ?, '', '', '', 0, '', '', '', 1, ?, '', '', '', 0, ?, 0, 'done', 0, '', 1)`,
			row.number, row.id, fmt.Sprintf(`{"samplers": [{"target": %v}]}`, row.target), row.analysis))(t)
	}
	tx.MustExec(migrations()[1])
	var sweeps string
	testkit.Must(0, tx.Get(&sweeps, `SELECT group_concat(id || ':' || sweep, ' ' ORDER BY number) FROM runs`))(t)
	testkit.Must(0, tx.Rollback())(t)
	if sweeps != "a1:a1 a3:a1 a9:a1 b3:b3 b9:b3 c:" {
		t.Errorf("got %s", sweeps)
	}
}

func open(t *testing.T) *Folder {
	s := testkit.Must(Open(t.TempDir()))(t)
	t.Cleanup(func() { testkit.Must(0, s.Close())(t) })
	return s
}

func names(t *testing.T, dir string) (list []string) {
	for _, entry := range testkit.Must(os.ReadDir(dir))(t) {
		list = append(list, entry.Name())
	}
	return list
}

// Only macOS heeds these, but every system reports them.
func TestEveryConnectionAsksForAFullSync(t *testing.T) {
	s := open(t)
	for _, db := range []*sqlx.DB{s.writer, s.reader} {
		if pragma(t, db, "fullfsync") != 1 || pragma(t, db, "checkpoint_fullfsync") != 1 {
			t.Error("on macOS, a power cut could lose what was acknowledged")
		}
	}
}
