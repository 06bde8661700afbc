package draws_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
)

// shape describes a store whose every number says where it belongs, and is not zero.
type shape struct {
	width, capacity int
	single          bool
}

func anyShape(t *rapid.T) shape {
	return shape{rapid.IntRange(1, 90).Draw(t, "width"), rapid.IntRange(1, 70).Draw(t, "capacity"), rapid.Bool().Draw(t, "single")}
}

func (s shape) value(draw, component int) float64 { return float64(1 + draw*s.width + component) }

func must(t *rapid.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// grow appends the draws [from, to) and saves them.
func (s shape) grow(t *rapid.T, store draws.Store, from, to int) draws.Index {
	rows := linalg.NewDense(to-from, s.width)
	for k := range rows.Rows {
		for c := range s.width {
			rows.Row(k)[c] = s.value(from+k, c)
		}
	}
	must(t, store.Append(rows))
	index, err := store.Save()
	must(t, err)
	return index
}

func (s shape) reopen(t *rapid.T, file *draws.File, index draws.Index) draws.Store {
	store := file.New(s.width, s.capacity, s.single)
	must(t, errors.Join(file.Reopen(index.End()), store.Load(index)))
	return store
}

// read fails the test if it is given a wrong number without an error.
func (s shape) read(t *rapid.T, store draws.Store, first, end, count int) error {
	got := linalg.NewDense(end-first, count)
	if err := store.Read(got, first, 0, 1); err != nil {
		return err
	}
	for c := range got.Rows {
		for k, v := range got.Row(c) {
			if v != s.value(k, first+c) {
				t.Fatalf("component %d of draw %d is %v", first+c, k, v)
			}
		}
	}
	return nil
}

// newDisk is an empty file, which the test may damage.
func newDisk(t *rapid.T) *os.File {
	disk, err := os.CreateTemp("", "gradlab-test-*")
	must(t, err)
	t.Cleanup(func() { must(t, errors.Join(disk.Close(), os.Remove(disk.Name()))) })
	return disk
}

func lasting(t *rapid.T, disk *os.File) *draws.File {
	file := draws.Lasting(disk.Name())
	t.Cleanup(file.Close)
	return file
}

func contentOf(disk *os.File, length int64) []byte {
	content := make([]byte, length)
	_, _ = disk.ReadAt(content, 0) // what is beyond its end stays zero
	return content
}

func TestDamagedDrawsGiveAnErrorAndNeverAWrongNumber(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, length, disk := anyShape(t), rapid.IntRange(1, 200).Draw(t, "length"), newDisk(t)
		index := s.grow(t, lasting(t, disk).New(s.width, s.capacity, s.single), 0, length)
		content := contentOf(disk, index.End())
		from := rapid.IntRange(0, len(content)-1).Draw(t, "from")
		to := rapid.IntRange(from+1, len(content)).Draw(t, "to")
		switch rapid.SampledFrom([]string{"zeros", "a bit", "the next chunk", "all"}).Draw(t, "damage") {
		case "zeros":
			clear(content[from:to])
		case "a bit":
			content[from] ^= 1 << (to % 8)
		case "the next chunk":
			copy(content, content[index.ChunkBytes:])
		default:
			clear(content)
		}
		_, _ = disk.WriteAt(content, 0)

		file := lasting(t, disk)
		store, first := s.reopen(t, file, index), rapid.IntRange(0, s.width-1).Draw(t, "first")
		some := s.read(t, store, first, rapid.IntRange(first+1, s.width).Draw(t, "end"), length)
		all, checked := s.read(t, store, 0, s.width, length), store.Check()
		if (some != nil && all == nil) || errors.Is(all, draws.ErrDamaged) != (checked != nil) || (all != nil) != (file.Damage() != nil) {
			t.Fatalf("reading some gave %v, reading all %v, and checking %v", some, all, checked)
		}
		// Going on must not give damaged draws new checksums.
		if store.Append(linalg.NewDense(index.PerChunk, s.width)) == nil {
			_ = s.read(t, store, 0, s.width, length)
		}
	})
}

func TestSavedDrawsSurviveAnyMixtureOfLaterWrites(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, saved, lost, disk := anyShape(t), rapid.IntRange(1, 100).Draw(t, "saved"), rapid.IntRange(1, 100).Draw(t, "lost"), newDisk(t)
		store := lasting(t, disk).New(s.width, s.capacity, s.single)
		index := s.grow(t, store, 0, saved)
		before := contentOf(disk, index.End())
		s.grow(t, store, saved, saved+lost)
		const sector = 512
		for at := 0; at < len(before); at += sector {
			if rapid.Bool().Draw(t, "unwritten") {
				_, _ = disk.WriteAt(before[at:min(at+sector, len(before))], int64(at))
			}
		}

		store = s.reopen(t, lasting(t, disk), index)
		must(t, s.read(t, store, 0, s.width, saved))
		index = s.grow(t, store, saved, saved+lost)
		must(t, s.read(t, s.reopen(t, lasting(t, disk), index), 0, s.width, saved+lost))
	})
}

func TestAFileThatIsHarmedWhileOpenIsNamed(t *testing.T) {
	write := func(path string) (draws.Store, []byte) {
		file := draws.Lasting(path)
		t.Cleanup(file.Close)
		store := file.New(1, 32, false)
		testkit.Must(0, store.Append(testkit.Line(slices.Repeat([]float64{1}, 32)...)))(t)
		return store, testkit.Must(os.ReadFile(path))(t)
	}
	dir := t.TempDir()
	store, content := write(filepath.Join(dir, "mine"))
	_, anothers := write(filepath.Join(dir, "anothers"))
	for harm, harmed := range map[string][]byte{"cut short": content[:9], "zeroed": bytes.Repeat([]byte{0}, len(content)), "replaced": anothers} {
		testkit.Must(0, os.WriteFile(filepath.Join(dir, "mine"), harmed, 0o600))(t)
		if err := store.Read(linalg.NewDense(1, 32), 0, 0, 1); !errors.Is(err, draws.ErrDamaged) || !strings.Contains(err.Error(), "/mine") {
			t.Errorf("%s, it gave %v", harm, err)
		}
	}
}

func TestAChunkThatIsWrittenInPiecesIsReadBack(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		s, length, disk := shape{rapid.IntRange(1000, 2500).Draw(t, "width"), 40, false}, rapid.IntRange(1, 40).Draw(t, "length"), newDisk(t)
		index := s.grow(t, lasting(t, disk).New(s.width, s.capacity, s.single), 0, length)
		must(t, s.read(t, s.reopen(t, lasting(t, disk), index), rapid.IntRange(0, s.width-1).Draw(t, "first"), s.width, length))
	})
}
