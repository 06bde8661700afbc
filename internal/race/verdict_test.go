package race_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/testkit"
)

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
	random := rand.New(rand.NewPCG(1, 1))
	noisy := func() time.Duration {
		return time.Duration(float64(20*microsecond) * math.Exp(0.07*random.NormFloat64()))
	}
	var scores []judge.Score
	var mean num.Float
	winners, reliable := 0, 0
	for seed := range races {
		spec := fmt.Sprintf(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mgrad"}], "burn_in": 300, "draws": 1200, "seed": %d}`, seed)
		result := finish(t, startMetered(t, spec, noisy(), noisy()))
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
	missed := len(slices.DeleteFunc(scores, func(s judge.Score) bool { return s.Low <= mean && mean <= s.High }))
	// At 5%, more than 8 of 60 or 14 of 120 have a chance of 0.003.
	if winners > 8 || missed > 14 || reliable < races {
		t.Errorf("%d races had %d winners; of their samplers %d were reliable, and %d missed the mean score", races, winners, reliable, missed)
	}
}

func TestTheClockDecidesBetweenTwinsAndACountOfWorkDoesNot(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mgrad"}], "chains": 4, "burn_in": 500, "draws": 1500}`
	r := startMetered(t, spec, 300*microsecond, 100*microsecond)
	result := finish(t, r)
	expectVerdict(t, result, "mgrad-2", "mgrad-2 wins, with about")
	if s := result.Samplers[1]; !testkit.Near(s.Seconds, 0.2, 1e-9) || !testkit.Near(s.Score.Value, s.ESSMin/0.2, 1e-6) || *s.Place != 1 || result.FilesFrom != s.Label {
		t.Errorf("%v seconds and an ESS of %v score %+v", s.Seconds, s.ESSMin, s.Score)
	}
	if j := r.Analysis.Judge(judge.CostNamed("products")); j.Winner != "" || !strings.Contains(j.Verdict, "too close to call") {
		t.Errorf("by products: %s", j.Verdict)
	}
}

func TestAClockTooCoarseToSeeASamplerDoesNotMakeItTheWinner(t *testing.T) {
	result := meteredResult(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}], "burn_in": 500}`, 10*microsecond, 0)
	expectVerdict(t, result, "", "agrad-z has no seconds on record", "Score by another cost")
}

func TestAmongStuckChainsTheCheapestDoesNotWin(t *testing.T) {
	const spec = `{"dataset": "mnist-small", "samplers": [{"name": "agrad-z-joint"}, {"name": "pcnl-gibbs"}], "burn_in": 60, "draws": 120}`
	result := meteredResult(t, spec, 1000*microsecond, 10*microsecond)
	expectVerdict(t, result, "", "No winner", "not converged", "Run longer")
	for _, s := range result.Samplers {
		if s.Reliable || s.Place != nil || s.Warning == "" {
			t.Errorf("%s is reliable: %v, with place %v and warning %q", s.Label, s.Reliable, s.Place, s.Warning)
		}
	}
}

func TestAStuckRivalMustBeBeatenToo(t *testing.T) {
	const spec = `{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "draws": 2000}`
	result := meteredResult(t, spec, 10*microsecond, 10*microsecond)
	expectVerdict(t, result, "mgrad", "at least", "whose longer burn-in counts against it")
	if mgrad, pcn := result.Samplers[0], result.Samplers[1]; pcn.BurnIn != 3*mgrad.BurnIn || pcn.Place != nil {
		t.Errorf("burn-in is %d and %d, and pcn's place %v", mgrad.BurnIn, pcn.BurnIn, pcn.Place)
	}
	expectVerdict(t, meteredResult(t, spec, 10_000*microsecond, 10*microsecond), "", "mgrad is reliable, but is not shown to beat pcn")
}

func TestThetaCountsInTheScoreAndIsRankedApart(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "agrad-z-gibbs"}, {"name": "mgrad"}], "burn_in": 300, "draws": 1500}`
	result := meteredResult(t, spec, 1000*microsecond, microsecond)
	expectVerdict(t, result, "", "different posteriors")
	gibbs := result.Samplers[0]
	least := min(gibbs.Theta[0].ESS, gibbs.Theta[1].ESS)
	if !testkit.Near(gibbs.Score.Value, least/gibbs.Seconds, 1e-9) || least > gibbs.ESSMin/2 || !testkit.Near(gibbs.MinESSPerSecond, gibbs.ESSMin/gibbs.Seconds, 1e-9) {
		t.Errorf("an ESS of %v in x and %v in θ scores %v", gibbs.ESSMin, least, gibbs.Score.Value)
	}
	if gibbs.Reliable || !strings.Contains(gibbs.Warning, "in θ") || gibbs.Posterior != "learnt" || result.FilesFrom != "mgrad" {
		t.Errorf("the warning is %q, and files come from %s", gibbs.Warning, result.FilesFrom)
	}
}

func TestChainsFromThePriorExposeASamplerThatHardlyTravels(t *testing.T) {
	spread := func(start string) num.Float {
		spec := `{"dataset": "ripley", "samplers": [{"name": "pcn", "delta": 1e-6}], "chains": 4, "burn_in": 0, "draws": 300, "start": "` + start + `"}`
		result := meteredResult(t, spec, microsecond)
		return slices.Max(result.Samplers[0].SD)
	}
	if together, scattered := spread("default"), spread("prior"); !scattered.Defined() || scattered < 20*together {
		t.Errorf("the chains' pooled sd is %v from one start, and %v from the prior", together, scattered)
	}
}

func TestRunsAreComparedOnlyWhereTheirPosteriorsAreTheSame(t *testing.T) {
	var records []*analysis.Analysis
	for _, c := range []struct {
		settings string
		cost     time.Duration
	}{{`"seed": 1`, 100 * microsecond}, {`"seed": 2`, 10 * microsecond}, {`"model": {"lengthscale": 0.5}`, microsecond}} {
		r := startMetered(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 500, `+c.settings+`}`, c.cost)
		finish(t, r)
		records = append(records, r.Analysis)
	}
	contests := analysis.Compare(records, []string{"rows", "rows", "rows"}, judge.Seconds)
	if len(contests) != 2 || contests[0].Winner != "mgrad [2]" || contests[1].Winner != "" {
		t.Errorf("got %d contests; the first says: %s", len(contests), contests[0].Verdict)
	}
	if contests := analysis.Compare(records[:2], []string{"rows", "other rows"}, judge.Seconds); len(contests) != 2 {
		t.Error("runs on other rows share a ranking")
	}
}

func TestDegenerateRunsSayWhyTheyHaveNoESS(t *testing.T) {
	for entry, reason := range map[string]string{
		`{"name": "pcn", "draws": 3}`:         "too few draws",
		`{"name": "pmala", "delta": 1e9}`:     "never moved",
		`{"name": "pmala", "burn_in": 0}`:     "missed its target",
		`{"name": "mgrad", "delta": 1000000}`: "moved",
	} {
		result := finish(t, start(t, `{"dataset": "regression-0.01", "draws": 200, "burn_in": 300, "samplers": [`+entry+`]}`))
		s := result.Samplers[0]
		if s.ESSMin.Defined() || s.MinESSPerSecond.Defined() || s.RhatMax.Defined() || !strings.HasPrefix(result.Verdict, "No winner") ||
			!slices.ContainsFunc(s.Notes, func(note string) bool { return strings.Contains(note, reason) }) {
			t.Errorf("%s: ESS %v, notes %q, verdict %q", entry, s.ESSMin, s.Notes, result.Verdict)
		}
	}
}
