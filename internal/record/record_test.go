package record_test

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/record"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const spec = `{"dataset": "motorcycle", "model": {"prior_mean": 7}, "samplers": [{"name": "mgrad"}, {"name": "pcnl-gibbs"}], "chains": 2, "burn_in": 30, "draws": 50}`

func newPath(t *testing.T) string { return filepath.Join(t.TempDir(), "draws") }

func newRecord(t *testing.T, p *plan.Plan, path string) *record.Record {
	r := record.New(p, draws.Lasting(path))
	t.Cleanup(r.Close)
	return r
}

// content is all that can be read of a record, but for its seconds.
func content(t *testing.T, r *record.Record) (all []any) {
	for _, set := range r.ChainSets {
		for _, log := range set.Chains {
			iterations, values, err := log.Component(5, 0, set.Iterations(), 1)
			testkit.Must(0, err)(t)
			all = append(all, log.Traces(), log.State().Position, log.State().Learnt, iterations, values)
		}
	}
	return all
}

func always(int) bool { return true }

func TestADrawIsReadAsXWithThePriorMeanHoweverItIsKept(t *testing.T) {
	r := newRecord(t, fixture.Plan(t, spec), newPath(t))
	fixture.Advance(t, r, 80)
	if !r.ChainSets[0].KeepsW() || r.ChainSets[1].KeepsW() {
		t.Fatal("the test needs one sampler of each kind")
	}
	for _, set := range r.ChainSets {
		last := linalg.NewDense(3, 1)
		testkit.Must(0, set.Chains[0].ReadKept(last, []int{0, 1, 90}, 49))(t)
		if x := set.Current(); !testkit.Near(last.Row(1)[0], x[1]+7, 1e-9) || !testkit.Near(last.Row(2)[0], x[90]+7, 1e-9) {
			t.Errorf("%s's last draw is %v and %v, and its chain is at %v and %v", set.Label, last.Row(1), last.Row(2), x[1], x[90])
		}
	}
	if done, total := r.Progress(); done != 320 || total != 320 {
		t.Errorf("%d of %d iterations", done, total)
	}
}

func TestARestoredRecordGoesOnAsIfNothingHadHappened(t *testing.T) {
	p := fixture.Plan(t, spec)
	whole := newRecord(t, p, newPath(t))
	fixture.Advance(t, whole, 80)
	for _, cut := range []int{0, 11, 30, 47, 80} {
		path := newPath(t)
		first, second := newRecord(t, p, path), newRecord(t, p, path)
		if cut > 0 {
			fixture.Advance(t, first, cut)
		}
		checkpoint := testkit.Must(first.Checkpoint(always))(t)
		fixture.Advance(t, first, 9) // which is lost
		testkit.Must(0, second.Restore(checkpoint))(t)
		fixture.Advance(t, second, 80)
		if !reflect.DeepEqual(content(t, second), content(t, whole)) {
			t.Errorf("after a checkpoint at %d it differs", cut)
		}
	}
}

func TestTracesAreRestoredByNameWhenABuildTracesOtherColumns(t *testing.T) {
	path := newPath(t)
	earlier := newRecord(t, fixture.Plan(t, spec), path)
	fixture.Advance(t, earlier, 40)
	checkpoint, was := testkit.Must(earlier.Checkpoint(always))(t), earlier.ChainSets[1].Chains[0].Traces().Columns

	p := fixture.Plan(t, spec)
	p.Entries[1].Columns = []engine.Column{{Name: "kappa"}, {Name: "depth"}}
	later := newRecord(t, p, path)
	testkit.Must(0, later.Restore(checkpoint))(t)
	if now := later.ChainSets[1].Chains[0].Traces().Columns; !slices.Equal(now[0], was[2]) || len(now[1]) != 40 || !math.IsNaN(now[1][0]) {
		t.Errorf("the columns are %v", now)
	}
}

func TestEachInputsLengthscaleIsRestoredWithItsOwnTrace(t *testing.T) {
	p := fixture.Plan(t, `{"dataset": "ripley", "model": {"lengthscales": [1, 2]}, "samplers": [{"name": "pcnl-gibbs"}], "chains": 1, "burn_in": 30, "draws": 20}`)
	path := newPath(t)
	first, second := newRecord(t, p, path), newRecord(t, p, path)
	fixture.Advance(t, first, 50)
	want := first.ChainSets[0].Chains[0].Traces().Columns
	if p.Entries[0].Columns[0] != p.Entries[0].Columns[1] || slices.Equal(want[0], want[1]) {
		t.Fatal("the test needs two equal columns whose traces differ")
	}
	testkit.Must(0, second.Restore(testkit.Must(first.Checkpoint(always))(t)))(t)
	for c, got := range second.ChainSets[0].Chains[0].Traces().Columns {
		if !slices.Equal(got, want[c]) {
			t.Errorf("column %d ends with %v, want %v", c, got[49], want[c][49])
		}
	}
}

func TestACheckpointWithoutItsDrawsOrOfOtherChainsIsRefused(t *testing.T) {
	r := newRecord(t, fixture.Plan(t, spec), newPath(t))
	fixture.Advance(t, r, 40)
	checkpoint := testkit.Must(r.Checkpoint(always))(t)
	for reason, c := range map[string]record.Checkpoint{"missing or cut short": checkpoint, "the chains of its spec": checkpoint[:1]} {
		if err := newRecord(t, r.Plan, newPath(t)).Restore(c); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
}
