package store

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

const pageBytes = 4096

// addRunWithFiles gives the run its draws, a checkpoint and a part of its own.
func addRunWithFiles(t *testing.T, s *Folder, id string) {
	testkit.Must(0, errors.Join(
		addRunOn(s, id, PartOf([]byte(id))), os.WriteFile(s.drawsPath(id), []byte("draws"), 0o600),
		s.SaveRun(id, Progress{}, Length{}, noise(3*pageBytes, 1)),
	))(t)
}

// copyOf an open store is what a crash would leave.
func copyOf(t *testing.T, dir string) (copied, database string) {
	copied = t.TempDir()
	testkit.Must(0, os.CopyFS(copied, os.DirFS(dir)))(t)
	return copied, filepath.Join(copied, databaseName)
}

func closedStore(t *testing.T) string {
	s := testkit.Must(Open(t.TempDir()))(t)
	addRunWithFiles(t, s, "a")
	testkit.Must(0, s.Close())(t)
	return s.dir
}

// crashedStore has its run in the log alone.
func crashedStore(t *testing.T) string {
	s := open(t)
	s.tidier.close()
	addRunWithFiles(t, s, "a")
	dir, _ := copyOf(t, s.dir)
	return dir
}

func rewrite(t *testing.T, path string, change func([]byte) []byte) {
	testkit.Must(0, os.WriteFile(path, change(testkit.Must(os.ReadFile(path))(t)), 0o600))(t)
}

func TestNoNewDatabaseIsMadeBesideOldFiles(t *testing.T) {
	crashed := crashedStore(t)
	old := []string{"draws", "parts", databaseName + "-wal"}
	for _, kept := range old {
		for state, lose := range map[string]func(string) error{"missing": os.Remove, "empty": func(path string) error { return os.Truncate(path, 0) }} {
			dir, database := copyOf(t, crashed)
			for _, name := range append(slices.Clone(old), "lock") {
				if name != kept {
					testkit.Must(0, os.RemoveAll(filepath.Join(dir, name)))(t)
				}
			}
			testkit.Must(0, lose(database))(t)
			refusedUntouched(t, dir, fmt.Sprintf("gradlab.db is %s, but files that belong to it are still there (%s", state, kept))
		}
	}
}

func TestADatabaseWithNoTablesCountsAsEmpty(t *testing.T) {
	dir := closedStore(t)
	database := filepath.Join(dir, databaseName)
	testkit.Must(0, os.Remove(database))(t)
	testkit.Must(0, testkit.Must(connect(database, 1, "_journal_mode=WAL"))(t).Close())(t)
	refusedUntouched(t, dir, "gradlab.db is empty")
}

func TestAFirstStartThatWasCutOffStartsAgain(t *testing.T) {
	first := &Folder{dir: t.TempDir()}
	startsAgain := func() {
		t.Helper()
		dir, _ := copyOf(t, first.dir)
		s := testkit.Must(Open(dir))(t)
		addRunWithFiles(t, s, "a")
		testkit.Must(0, s.Close())(t)
	}
	testkit.Must(0, errors.Join(makeFolder(first.drawsFolder()), os.WriteFile(first.drawsPath(".DS_Store"), nil, 0o600)))(t)
	startsAgain()
	testkit.Must(0, os.WriteFile(first.databasePath(), nil, 0o600))(t)
	startsAgain()
	db := testkit.Must(connect(first.databasePath(), 1, "_journal_mode=WAL&_pragma=cache_size(1)"))(t)
	defer db.Close()
	startsAgain()
	tx := testkit.Must(db.Beginx())(t)
	tx.MustExec(strings.Join(migrations(), "\n"))
	if sizeOf(first.databasePath()+"-wal") == 0 {
		t.Fatal("the unfinished change is not in the log")
	}
	startsAgain()
	tx.MustExec(fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, Version()))
	testkit.Must(0, tx.Commit())(t)
	startsAgain()
}

func TestAnOlderBackupOfTheDatabaseLeavesNewerFilesAlone(t *testing.T) {
	dir := closedStore(t)
	database := filepath.Join(dir, databaseName)
	older := testkit.Must(os.ReadFile(database))(t)
	var log bytes.Buffer
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&log, nil)))

	s := testkit.Must(Open(dir))(t)
	addRunWithFiles(t, s, "b")
	testkit.Must(0, errors.Join(s.AddUpload(Upload{ID: "u", Content: []byte("rows")}, 4), s.Close()))(t)
	newer, parts, draws := testkit.Must(os.ReadFile(database))(t), contents(t, s.files.dir), contents(t, s.drawsFolder())
	if log.Len() > 0 {
		t.Errorf("a sound folder gave %s", &log)
	}

	testkit.Must(0, os.WriteFile(database, older, 0o600))(t)
	s = testkit.Must(Open(dir))(t)
	testkit.Must(s.Run("a"))(t)
	testkit.Must(0, errors.Join(s.tidy(t.Context()), s.Close()))(t)
	if !maps.Equal(parts, contents(t, s.files.dir)) || !maps.Equal(draws, contents(t, s.drawsFolder())) || !strings.Contains(log.String(), `count=3 files="draws/b parts/`) {
		t.Errorf("files were changed, or the log is %q", &log)
	}

	testkit.Must(0, os.WriteFile(database, newer, 0o600))(t)
	s = testkit.Must(Open(dir))(t)
	if upload := testkit.Must(s.Upload("u", ""))(t); string(upload.Content) != "rows" {
		t.Errorf("the upload is %q", upload.Content)
	}
	testkit.Must(0, s.Close())(t)
}

func TestADamagedDatabaseIsRefusedUntouchedWithTheRemedy(t *testing.T) {
	sound := closedStore(t)
	harms := map[string]func([]byte) []byte{
		"noise":             func(b []byte) []byte { return noise(len(b), 2) },
		"cut in its header": func(b []byte) []byte { return b[:30] },
		"cut to a page":     func(b []byte) []byte { return b[:pageBytes] },
		"a page short":      func(b []byte) []byte { return b[:len(b)-pageBytes] },
		"a byte short":      func(b []byte) []byte { return b[:len(b)-1] },
		"a bad page size":   func(b []byte) []byte { b[16] = 3; return b },
		"a bad schema": func(b []byte) []byte {
			return bytes.ReplaceAll(b, []byte("CREATE TABLE runs"), []byte("CREATE TABLF runs"))
		},
		"a row unlike its index": func(b []byte) []byte {
			b[bytes.Index(b, []byte(KeyOf([]byte("a"))))] ^= 1
			return b
		},
	}
	for page := range int(sizeOf(filepath.Join(sound, databaseName)) / pageBytes) {
		harms[fmt.Sprint("noise in page ", page+1)] = func(b []byte) []byte { copy(b[page*pageBytes:], noise(pageBytes, 3)); return b }
	}
	for name, harm := range harms {
		t.Run(name, func(t *testing.T) {
			dir, database := copyOf(t, sound)
			rewrite(t, database, harm)
			refusedUntouched(t, dir, "gradlab.db")
			refusedUntouched(t, dir, "restore it from a backup")
		})
	}
}

func TestALogIsNotCopiedIntoADamagedDatabase(t *testing.T) {
	dir := crashedStore(t)
	database := filepath.Join(dir, databaseName)
	rewrite(t, database, func(b []byte) []byte { clear(b[pageBytes:]); return b })
	before := contents(t, dir)
	_, err := Open(dir)
	after := contents(t, dir)
	after[database+"-shm"] = before[database+"-shm"]
	if err == nil || !strings.Contains(err.Error(), "gradlab.db in the data folder is damaged") || !maps.Equal(before, after) {
		t.Errorf("got %v, or the folder changed", err)
	}
}

func TestALogThatACrashCutOffAnywhereIsNoDamage(t *testing.T) {
	const headerBytes = 32
	crashed := crashedStore(t)
	whole := sizeOf(filepath.Join(crashed, databaseName+"-wal"))
	for _, size := range []int64{0, 1, headerBytes, headerBytes + 1, 2 * pageBytes, whole / 2, whole} {
		dir, database := copyOf(t, crashed)
		testkit.Must(0, os.Truncate(database+"-wal", size))(t)
		s := testkit.Must(Open(dir))(t)
		if _, err := s.Run("a"); size == whole && err != nil {
			t.Errorf("with its whole log, the run gives %v", err)
		}
		testkit.Must(0, s.Close())(t)
	}
}

func TestDamageUnderARunningServerIsNamedAndCostsNoFile(t *testing.T) {
	sound := closedStore(t)
	for name, harm := range map[string]func([]byte) []byte{
		"noise":     func(b []byte) []byte { return noise(len(b), 2) },
		"bad pages": func(b []byte) []byte { clear(b[pageBytes:]); return b },
		"cut short": func(b []byte) []byte { return b[:2*pageBytes] },
		"emptied":   func([]byte) []byte { return nil },
	} {
		dir, database := copyOf(t, sound)
		s := testkit.Must(Open(dir))(t)
		s.tidier.close()
		s.reader.SetMaxIdleConns(0) // so that no page is cached
		s.writer.MustExec(`PRAGMA shrink_memory`)
		rewrite(t, database, harm)
		_, readErr := s.Run("a")
		for _, err := range []error{readErr, s.RenameRun("a", "b"), s.tidy(t.Context())} {
			if !IsFault(err) || !strings.Contains(err.Error(), "gradlab.db in the data folder is damaged") {
				t.Errorf("%s: got %v", name, err)
			}
		}
		if files := testkit.Must(s.storedFiles())(t); len(files) != 2 {
			t.Errorf("%s: %v are left", name, files)
		}
		testkit.Must(0, s.Close())(t)
	}
}

func TestAReaderMakesNoDatabaseInPlaceOfOneThatWasMovedAway(t *testing.T) {
	s := open(t)
	s.reader.SetMaxIdleConns(0)
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be moved")
	}
	testkit.Must(0, os.Rename(s.databasePath(), s.databasePath()+".moved"))(t)
	_, err := s.Run("a")
	if !IsFault(err) || !strings.Contains(err.Error(), "gradlab.db") || slices.Contains(names(t, s.dir), databaseName) {
		t.Errorf("got %v, and the folder has %v", err, names(t, s.dir))
	}
}
