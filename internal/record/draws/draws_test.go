package draws_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gradlab/internal/linalg"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
)

func TestReadsBackWhatWasAppendedFromMemoryOrDisk(t *testing.T) {
	dir := t.TempDir()
	testkit.Property(t, func(t *rapid.T) {
		width, memory := rapid.IntRange(1, 40).Draw(t, "width"), rapid.SampledFrom([]int{0, 2000, 1 << 20}).Draw(t, "memory")
		budget := draws.NewBudget(memory, dir)
		file := budget.Temporary()
		store, length := file.New(width, rapid.IntRange(1, 50).Draw(t, "capacity"), rapid.Bool().Draw(t, "single")), 0
		for _, count := range rapid.SliceOfN(rapid.IntRange(1, 70), 1, 6).Draw(t, "appends") {
			rows := linalg.NewDense(count, width)
			for k := range count * width {
				rows.Row(k / width)[k%width] = float64(length*width + k)
			}
			if err := store.Append(rows); err != nil {
				t.Fatal(err)
			}
			length += count
		}
		first, from, step := rapid.IntRange(0, width-1).Draw(t, "first"), rapid.IntRange(0, length-1).Draw(t, "from"), rapid.IntRange(1, 9).Draw(t, "step")
		got := linalg.NewDense(width-first, (length-from+step-1)/step)
		if err := store.Read(got, first, from, step); err != nil {
			t.Fatal(err)
		}
		for c := range got.Rows {
			for k, v := range got.Row(c) {
				if want := float64((from+k*step)*width + first + c); v != want {
					t.Fatalf("[%d][%d] is %v, want %v", c, k, v, want)
				}
			}
		}
		if store.Read(got, first, length, 1) == nil {
			t.Fatal("read past the end")
		}
		file.Close()
		if left, _ := os.ReadDir(dir); len(left) > 0 || budget.Free() != memory {
			t.Fatalf("closing left %d files and %d of %d bytes", len(left), budget.Free(), memory)
		}
	})
}

func TestAFolderThatCannotBeWrittenIsAnError(t *testing.T) {
	store := draws.NewBudget(0, filepath.Join(t.TempDir(), "missing")).Temporary().New(1, 1, false)
	if err := store.Append(linalg.NewDense(1, 1)); err == nil || !strings.Contains(err.Error(), "cannot write draws") {
		t.Fatalf("got %v", err)
	}
}

func TestClosingGivesBackTheDrawsWithTheirBudget(t *testing.T) {
	budget := draws.NewBudget(1<<20, t.TempDir())
	file := budget.Temporary()
	store := file.New(2, 10, false)
	if err := store.Append(linalg.NewDense(10, 2)); err != nil || budget.Free() == 1<<20 {
		t.Fatalf("the draws are not in memory: %v", err)
	}
	file.Close()
	if err := store.Read(linalg.NewDense(2, 10), 0, 0, 1); err == nil || budget.Free() != 1<<20 {
		t.Errorf("reading gave %v, and %d bytes are free", err, budget.Free())
	}
}
