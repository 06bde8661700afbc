package runs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// metered is a transition with a fake clock, on which each iteration of a chain takes the same time.
type metered struct {
	sampler.Transition
	cost, now time.Duration
}

func (m *metered) Step(walkers []*sampler.Walker) {
	m.Transition.Step(walkers)
	m.now += m.cost * time.Duration(len(walkers))
}

func (m *metered) Now() time.Duration { return m.now }

// startMetered starts a run whose samplers' iterations take these times.
func startMetered(t *testing.T, m *Manager, spec string, costs ...time.Duration) *Run {
	t.Helper()
	draft := fixture.Draft(t, spec, nil)
	for i := range draft.Samplers {
		build := draft.Samplers[i].New
		draft.Samplers[i].New = func(evaluator *model.Evaluator, o sampler.Options) sampler.Transition {
			return &metered{Transition: build(evaluator, o), cost: costs[i]}
		}
	}
	return launch(t, m, draft, Options{})
}

func race(t *testing.T, spec string, costs ...time.Duration) *analysis.Result {
	t.Helper()
	return finish(t, startMetered(t, newManager(t, Config{}), spec, costs...))
}

func expectVerdict(t *testing.T, result *analysis.Result, winner string, phrases ...string) {
	t.Helper()
	got := ""
	if result.Winner != nil {
		got = *result.Winner
	}
	if got != winner || slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(result.Verdict, phrase) }) {
		t.Errorf("the winner is %q, and the verdict %q; want %q, with %q", got, result.Verdict, winner, phrases)
	}
}

const microsecond = time.Microsecond

func TestTwinsRarelyHaveAWinner(t *testing.T) {
	testkit.Long(t)
	const races = 60
	m, random := newManager(t, Config{}), rand.New(rand.NewPCG(1, 1))
	noisy := func() time.Duration {
		return time.Duration(float64(20*microsecond) * math.Exp(0.07*random.NormFloat64()))
	}
	var scores []analysis.Score
	var mean analysis.Number
	winners, reliable := 0, 0
	for seed := range races {
		spec := fmt.Sprintf(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mgrad"}], "burn_in": 300, "draws": 1200, "seed": %d}`, seed)
		result := finish(t, startMetered(t, m, spec, noisy(), noisy()))
		if result.Winner != nil {
			winners++
		}
		for _, s := range result.Samplers {
			if s.Reliable {
				reliable++
			}
			scores, mean = append(scores, s.Score), mean+s.Score.Value/(2*races)
		}
	}
	missed := len(slices.DeleteFunc(scores, func(s analysis.Score) bool { return s.Low <= mean && mean <= s.High }))
	// At 5%, more than 8 of 60 or 14 of 120 have a chance of 0.003.
	if winners > 8 || missed > 14 || reliable < races {
		t.Errorf("%d races had %d winners; of their samplers %d were reliable, and %d missed the mean score", races, winners, reliable, missed)
	}
}

func TestTheClockDecidesBetweenTwinsAndACountOfWorkDoesNot(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mgrad"}], "chains": 4, "burn_in": 500, "draws": 1500}`
	r := startMetered(t, newManager(t, Config{}), spec, 300*microsecond, 100*microsecond)
	result := finish(t, r)
	expectVerdict(t, result, "mgrad-2", "mgrad-2 wins, with about")
	if s := result.Samplers[1]; !testkit.Near(s.Seconds, 0.2, 1e-9) || !testkit.Near(s.Score.Value, s.ESSMin/0.2, 1e-6) || *s.Place != 1 || result.FilesFrom != s.Label {
		t.Errorf("%v seconds and an ESS of %v score %+v", s.Seconds, s.ESSMin, s.Score)
	}
	if j := r.Analysis.Judge(analysis.CostNamed("products")); j.Winner != "" || !strings.Contains(j.Verdict, "too close to call") {
		t.Errorf("by products: %s", j.Verdict)
	}
}

func TestAClockTooCoarseToSeeASamplerDoesNotMakeItTheWinner(t *testing.T) {
	result := race(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}], "burn_in": 500}`, 10*microsecond, 0)
	expectVerdict(t, result, "", "agrad-z has no seconds on record", "Score by another cost")
}

func TestAmongStuckChainsTheCheapestDoesNotWin(t *testing.T) {
	const spec = `{"dataset": "mnist-small", "samplers": [{"name": "agrad-z-joint"}, {"name": "pcnl-gibbs"}], "burn_in": 60, "draws": 120}`
	result := race(t, spec, 1000*microsecond, 10*microsecond)
	expectVerdict(t, result, "", "No winner", "not converged", "Run longer")
	for _, s := range result.Samplers {
		if s.Reliable || s.Place != nil || s.Warning == "" {
			t.Errorf("%s is reliable: %v, with place %v and warning %q", s.Label, s.Reliable, s.Place, s.Warning)
		}
	}
}

func TestAStuckRivalMustBeBeatenToo(t *testing.T) {
	const spec = `{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "draws": 2000}`
	result := race(t, spec, 10*microsecond, 10*microsecond)
	expectVerdict(t, result, "mgrad", "at least", "whose longer burn-in counts against it")
	if mgrad, pcn := result.Samplers[0], result.Samplers[1]; pcn.BurnIn != 3*mgrad.BurnIn || pcn.Place != nil {
		t.Errorf("burn-in is %d and %d, and pcn's place %v", mgrad.BurnIn, pcn.BurnIn, pcn.Place)
	}
	expectVerdict(t, race(t, spec, 10_000*microsecond, 10*microsecond), "", "mgrad is reliable, but is not shown to beat pcn")
}

func TestThetaCountsInTheScoreAndIsRankedApart(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "agrad-z-gibbs"}, {"name": "mgrad"}], "burn_in": 300, "draws": 1500}`
	result := race(t, spec, 1000*microsecond, microsecond)
	expectVerdict(t, result, "", "different posteriors")
	gibbs := result.Samplers[0]
	least := min(gibbs.Theta[0].ESS, gibbs.Theta[1].ESS)
	if !testkit.Near(gibbs.Score.Value, least/gibbs.Seconds, 1e-9) || least > gibbs.ESSMin/2 || !testkit.Near(gibbs.MinESSPerSecond, gibbs.ESSMin/gibbs.Seconds, 1e-9) {
		t.Errorf("an ESS of %v in x and %v in θ scores %v", gibbs.ESSMin, least, gibbs.Score.Value)
	}
	if gibbs.Reliable || !strings.Contains(gibbs.Warning, "in θ") || gibbs.Posterior != engine.ThetaLearnt || result.FilesFrom != "mgrad" {
		t.Errorf("the warning is %q, and files come from %s", gibbs.Warning, result.FilesFrom)
	}
}

func TestChainsFromThePriorExposeASamplerThatHardlyTravels(t *testing.T) {
	spread := func(start string) analysis.Number {
		spec := `{"dataset": "ripley", "samplers": [{"name": "pcn", "delta": 1e-6}], "chains": 4, "burn_in": 0, "draws": 300, "start": "` + start + `"}`
		result := race(t, spec, microsecond)
		return slices.Max(result.Samplers[0].SD)
	}
	if together, scattered := spread("default"), spread("prior"); !scattered.Defined() || scattered < 20*together {
		t.Errorf("the chains' pooled sd is %v from one start, and %v from the prior", together, scattered)
	}
}

func TestAYoungChainIsNotCalledFrozen(t *testing.T) {
	r := start(t, newManager(t, Config{}), `{"dataset": "ripley", "samplers": [{"name": "pcn"}, {"name": "mgrad"}], "burn_in": 20, "pace": 0.01}`)
	for range 60 {
		testkit.Must(0, r.Step())(t)
		j := r.Analysis.Judge(analysis.Seconds)
		if said := j.Verdict + fmt.Sprint(j.Warnings()); !strings.HasPrefix(said, "Too early") || strings.Contains(said, "moved") || strings.Contains(said, "frozen") {
			t.Fatalf("after %d iterations: %s", done(r)/2, said)
		}
	}
}

func TestRunsAreComparedOnlyWhereTheirPosteriorsAreTheSame(t *testing.T) {
	m := newManager(t, Config{})
	var records []*analysis.Analysis
	for _, c := range []struct {
		settings string
		cost     time.Duration
	}{{`"seed": 1`, 100 * microsecond}, {`"seed": 2`, 10 * microsecond}, {`"model": {"lengthscale": 0.5}`, microsecond}} {
		r := startMetered(t, m, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 500, `+c.settings+`}`, c.cost)
		finish(t, r)
		records = append(records, r.Analysis)
	}
	contests := analysis.Compare(records, []string{"rows", "rows", "rows"}, analysis.Seconds)
	if len(contests) != 2 || contests[0].Winner != "mgrad [2]" || contests[1].Winner != "" {
		t.Errorf("got %d contests; the first says: %s", len(contests), contests[0].Verdict)
	}
	if contests := analysis.Compare(records[:2], []string{"rows", "other rows"}, analysis.Seconds); len(contests) != 2 {
		t.Error("runs on other rows share a ranking")
	}
}
