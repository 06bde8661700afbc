package store

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func noise(size int, seed byte) []byte {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(content)
	return content
}

func addRunOn(s *Folder, id string, part Part) error {
	return s.AddRuns([]RunRow{{ID: id, Manifest: Manifest{Data: part.Key, Prior: part.Key}}}, []Part{part})
}

func databaseBytes(s *Folder) int64 {
	return sizeOf(s.databasePath()) + sizeOf(s.databasePath()+"-wal")
}

func TestAPartIsAFileThatGoesWithItsLastRun(t *testing.T) {
	s, part := open(t), PartOf(noise(2<<20, 1))
	testkit.Must(0, errors.Join(addRunOn(s, "a", part), addRunOn(s, "b", part), s.DeleteRun("a")))(t)
	if sizeOf(s.files.path(part.Key)) != 2<<20 || databaseBytes(s) > 1<<20 {
		t.Errorf("the parts are %v, and the database has %d bytes", names(t, s.files.dir), databaseBytes(s))
	}
	testkit.Must(0, s.DeleteRun("b"))(t)
	testkit.Eventually(t, "the file is gone", func() bool { return len(names(t, s.files.dir)) == 0 })
}

func TestADamagedPartIsNamedAndIsMendedByTheNextRunThatHasIt(t *testing.T) {
	manifest, parts, err := NewPacker(0).Pack(t.Context(), fixture.Plan(t, `{"dataset": "motorcycle", "samplers": [{"name": "pcn"}]}`))
	whole := testkit.Must(parts[1].Encode())(t)
	testkit.Must(0, err)(t)
	flipped := slices.Clone(whole)
	flipped[len(flipped)/2] ^= 1
	for harm, content := range map[string][]byte{"missing": nil, "cut short": whole[:99], "zeroed": make([]byte, len(whole)), "changed": flipped} {
		for _, restart := range []bool{false, true} {
			dir := t.TempDir()
			s := testkit.Must(Open(dir))(t)
			testkit.Must(0, s.AddRuns([]RunRow{{ID: "a", Manifest: manifest}}, parts))(t)
			testkit.Must(0, os.Remove(s.files.path(manifest.Prior)))(t)
			if content != nil {
				testkit.Must(0, os.WriteFile(s.files.path(manifest.Prior), content, 0o600))(t)
			}
			_, streamErr := NewPacker(0).UnpackFrom(manifest, s.OpenPart)
			_, fetchErr := NewPacker(0).Unpack(manifest, s.Part)
			for _, err := range []error{streamErr, fetchErr} {
				if err == nil || errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), "parts/"+manifest.Prior) {
					t.Errorf("%s, it gave %v", harm, err)
				}
			}
			if restart { // which forgets that it is damaged
				testkit.Must(0, s.Close())(t)
				s = testkit.Must(Open(dir))(t)
			}
			testkit.Must(0, s.AddRuns([]RunRow{{ID: "b", Manifest: manifest}}, parts))(t)
			testkit.Must(NewPacker(0).UnpackFrom(manifest, s.OpenPart))(t)
			testkit.Must(0, s.Close())(t)
		}
	}
}

func TestWhatACrashLeftAmongThePartsIsRemoved(t *testing.T) {
	dir, used := t.TempDir(), PartOf([]byte("used"))
	s := testkit.Must(Open(dir))(t)
	testkit.Must(s.AddParts(t.Context(), []Part{PartOf([]byte("its run was never added"))}))(t)
	testkit.Must(0, errors.Join(addRunOn(s, "a", used), s.Close()))(t)
	for _, name := range []string{KeyOf(nil) + unfinishedSuffix, used.Key + unfinishedSuffix, "notes.txt"} {
		testkit.Must(0, os.WriteFile(s.files.path(name), []byte("left"), 0o600))(t)
	}
	s = testkit.Must(Open(dir))(t)
	testkit.Eventually(t, "only the used part and the stranger are left", func() bool { return slices.Equal(names(t, s.files.dir), []string{used.Key, "notes.txt"}) })
	testkit.Must(0, s.Close())(t)
}

// storeOfFormat3 makes one with a run on a part that is a blob, and leaves its log as a crash would.
func storeOfFormat3(t *testing.T, dir string, blob []byte) {
	working := t.TempDir()
	db := testkit.Must(connect(filepath.Join(working, "gradlab.db"), 1, "_journal_mode=WAL&_auto_vacuum=FULL&_pragma=wal_autocheckpoint(0)"))(t)
	defer db.Close()
	old := &Folder{dir: working, writer: db}
	testkit.Must(0, old.migrate(migrations()[:3]))(t)
	testkit.Must(0, old.betweenWrites(func() error {
		db.MustExec(`PRAGMA wal_autocheckpoint = 0`)
		return old.transact(statement(`INSERT INTO parts VALUES (?1, ?2);
				INSERT INTO runs VALUES (NULL, 'old', '', 'ann', '', 0, '', '', '', 1, '', '', ?1, ?1, 0, 0, 0, 'done', 0, '', 1, '')`, KeyOf(blob), blob))
	}))(t)
	for _, name := range []string{"gradlab.db", "gradlab.db-wal"} {
		testkit.Must(0, os.WriteFile(filepath.Join(dir, name), testkit.Must(os.ReadFile(filepath.Join(working, name)))(t), 0o600))(t)
	}
}

func TestAnOlderFormatsBlobIsReadAndCountedAndItsSpaceComesBack(t *testing.T) {
	blob := noise(10<<20, 1)
	for _, leave := range []func(*Folder) error{
		func(s *Folder) error { return s.DeleteRun("old") },
		func(s *Folder) error { return errors.Join(addRunOn(s, "new", PartOf(blob)), s.DeleteRun("new")) },
	} {
		dir := t.TempDir()
		storeOfFormat3(t, dir, blob)
		s := testkit.Must(Open(dir))(t)
		check := func() {
			if !bytes.Equal(testkit.Must(s.Part(KeyOf(blob)))(t), blob) || testkit.Must(s.RunBytes("ann"))(t) != len(blob) {
				t.Error("the part has other bytes, or is miscounted")
			}
		}
		check()
		testkit.Must(0, leave(s))(t)
		testkit.Eventually(t, "the database shrinks", func() bool { return databaseBytes(s) < 1<<20 })
		if _, err := s.Run("old"); err == nil {
			check()
		}
		testkit.Must(0, s.Close())(t)
	}
}

func TestDeletingARunDoesNotWaitForTidying(t *testing.T) {
	s := open(t)
	s.tidier.close()
	testkit.Must(0, errors.Join(addRunOn(s, "a", PartOf([]byte("rows"))), os.WriteFile(s.drawsPath("a"), nil, 0o600), s.DeleteRun("a")))(t)
	if _, err := s.Run("a"); !errors.Is(err, ErrNotFound) || len(names(t, s.drawsFolder())) != 1 {
		t.Errorf("the run gives %v, or the caller removed its file", err)
	}
	testkit.Must(0, s.tidy(t.Context()))(t)
	if left := append(names(t, s.drawsFolder()), names(t, s.files.dir)...); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
