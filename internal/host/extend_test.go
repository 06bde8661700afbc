package host

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/testkit/tempstore"
)

func extend(t *testing.T, r *Run, draws int) {
	t.Helper()
	testkit.Must(0, r.Extend(t.Context(), account.User{}, draws))(t)
}

// restartable returns a function that closes the last manager on one store, and opens the next.
func restartable(t *testing.T) func() *Manager {
	kept, shut := tempstore.Open(t), func() {}
	t.Cleanup(func() { shut() })
	return func() *Manager {
		shut()
		m := NewManager(Config{Store: kept})
		shut = m.Close
		return m
	}
}

// expectSame compares the draws, and the figures that no clock affects.
func expectSame(t *testing.T, got, want *Run) {
	t.Helper()
	figures := func(r *Run) string {
		var all []any
		for _, s := range finish(t, r).Samplers {
			all = append(all, s.Draws, s.Work, s.Delta, s.Acceptance, s.ESSMin, s.RhatMax, s.Reliable, s.Mean, s.Theta)
		}
		return string(testkit.Must(json.Marshal(all))(t))
	}
	if !bytes.Equal(drawsOf(t, got), drawsOf(t, want)) || figures(got) != figures(want) || got.Status().State != race.Done {
		t.Errorf("the run is %s, and differs from one that was so long from the start", got.Status().State)
	}
}

func TestEverySamplerGoesOnWithTheDrawsOfALongerRunAlsoAfterARestart(t *testing.T) {
	var entries []string
	for _, d := range sampler.All {
		entries = append(entries, fmt.Sprintf(`{"name": %q}`, d.Name))
	}
	spec := `{"dataset": "motorcycle", "samplers": [` + strings.Join(entries, ", ") + `], "chains": 2, "start": "prior", "burn_in": 30, "draws": %d}`
	restart := restartable(t)
	r := start(t, restart(), fmt.Sprintf(spec, 15))
	finish(t, r)
	extend(t, r, 41)
	finish(t, r)
	r = testkit.Must(restart().Find(r.ID))(t)
	extend(t, r, 70)
	m := restart() // which interrupts it, most likely
	expectSame(t, testkit.Must(m.Find(r.ID))(t), start(t, m, fmt.Sprintf(spec, 70)))
}

func TestALongExtensionOutgrowsTheFirstLayoutOfItsDraws(t *testing.T) {
	const spec = `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "burn_in": 100, "draws": %d}`
	restart := restartable(t)
	r := start(t, restart(), fmt.Sprintf(spec, 7))
	finish(t, r)
	extend(t, r, 9000)
	finish(t, r)
	m := restart()
	expectSame(t, testkit.Must(m.Find(r.ID))(t), start(t, m, fmt.Sprintf(spec, 9000)))
}

func TestAStoppedRunGoesOnAndSamplersThatHaveEnoughAreLeftAlone(t *testing.T) {
	const spec = `{"dataset": "ripley", "samplers": [{"name": "mgrad", "burn_in": 0, "draws": %d}, {"name": "pcn", "burn_in": 50, "draws": %d}], "pace": %g}`
	m := newManager(t, Config{})
	stopped := start(t, m, fmt.Sprintf(spec, 500, 500, 0.01))
	for range 20 {
		testkit.Must(0, stopped.Step())(t)
	}
	testkit.Must(0, stopped.SetPace(0))(t)
	testkit.Must(0, stopped.Stop())(t)
	extend(t, stopped, 80)
	expectSame(t, stopped, start(t, m, fmt.Sprintf(spec, 80, 80, 0.0)))

	uneven := start(t, m, fmt.Sprintf(spec, 300, 40, 0.0))
	before := finish(t, uneven).Samplers[0].Seconds
	extend(t, uneven, 100)
	expectSame(t, uneven, start(t, m, fmt.Sprintf(spec, 300, 100, 0.0)))
	if after := finish(t, uneven).Samplers[0].Seconds; after != before {
		t.Errorf("the longer sampler's seconds went from %v to %v", before, after)
	}
}

func TestARefusedExtensionLeavesTheRunAsItWas(t *testing.T) {
	m := restartable(t)()
	owner := student("owner")
	owner.Quota = account.Quota{Runs: 5, Memory: 500 * account.MiB, Disk: 20 * account.MiB}
	r := launch(t, m, fixture.Draft(t, `{"dataset": "heart", "samplers": [{"name": "mgrad"}], "chains": 4, "burn_in": 50, "draws": 50}`, nil), Options{User: owner})
	before := testkit.Must(json.Marshal(finish(t, r)))(t)
	for draws, cause := range map[int]string{
		-1: "draws: ", 0: "draws: ", 50: "draws: every sampler has 50", plan.MaxIterations + 1: "draws: ", plan.MaxIterations: "draws", 50_000: "quota",
	} {
		if err := r.Extend(t.Context(), owner, draws); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%d draws: got %v, want %q", draws, err, cause)
		}
	}
	if after := testkit.Must(json.Marshal(finish(t, r)))(t); !bytes.Equal(before, after) || r.Status().State != race.Done {
		t.Error("the run has changed")
	}
	going := start(t, m, `{"dataset": "heart", "samplers": [{"name": "mgrad"}], "pace": 1}`)
	if err := going.Extend(t.Context(), owner, 9000); !errors.Is(err, ErrCannotExtend) {
		t.Errorf("a run under way: got %v", err)
	}
}

func TestUntilESSTakesEachSamplerAsFarAsItNeeds(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}], "chains": 2, "burn_in": 500, "draws": 100, "until_ess": 300}`
	m := newManager(t, Config{})
	r := launch(t, m, fixture.Metered(t, spec, time.Microsecond, time.Microsecond), Options{})
	result := finish(t, r)
	for _, s := range result.Samplers {
		if total := 2 * s.ESSMin; !s.Reliable || !total.Defined() || total < 300 || total > 4*300 {
			t.Errorf("%s ends at %d draws, with an ESS of %v: %s", s.Label, s.Draws, total, s.Warning)
		}
	}
	if quick, slow := result.Samplers[0], result.Samplers[1]; quick.Draws >= slow.Draws {
		t.Errorf("mgrad made %d draws, and agrad-z %d", quick.Draws, slow.Draws)
	}
	expectSame(t, r, launch(t, newManager(t, Config{Workers: 1}), fixture.Metered(t, spec, 900*time.Microsecond, 7*time.Microsecond), Options{}))
	expectSame(t, r, launch(t, m, testkit.Must(plan.Check(r.Record.Repeat(), nil))(t), Options{}))

	restart := restartable(t)
	interrupted := start(t, restart(), spec)
	testkit.Eventually(t, "it has gone on", func() bool { return interrupted.Analysis.Samplers[1].Kept() > 100 })
	expectSame(t, testkit.Must(restart().Find(interrupted.ID))(t), r)
}

func TestAGoalOutOfReachIsGivenUpWithTheReason(t *testing.T) {
	const spec = `{"dataset": "heart", "samplers": [{"name": "mgrad"}], "burn_in": 300, "draws": 500, "until_ess": %g}`
	m, poor := restartable(t)(), student("poor")
	poor.Quota = account.Quota{Runs: 5, Memory: 500 * account.MiB, Disk: 4 * account.MiB}
	for reason, r := range map[string]*Run{
		"the limit is 10,000,000": start(t, m, fmt.Sprintf(spec, 5e6)),
		"quota":                   launch(t, m, fixture.Draft(t, fmt.Sprintf(spec, 5000.0), nil), Options{User: poor}),
	} {
		notes := finish(t, r).Samplers[0].Notes
		if r.Status().State != race.Done || !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, reason) }) {
			t.Errorf("the run is %s, with the notes %q; want %q", r.Status().State, notes, reason)
		}
	}
}
