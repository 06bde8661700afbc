package race_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/outside"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func outsideRace(t testing.TB, spec string) *race.Race {
	t.Helper()
	return race.New(fixture.Plan(t, spec), draws.InMemory(), race.Options{})
}

// post sends the exact draws [from, to) of a chain of the entry "mine".
func post(t testing.TB, r *race.Race, chain, from, to int) int {
	t.Helper()
	return testkit.Must(r.Receive("mine", fixture.ExactBatch(r.Analysis.Plan, chain, from, to)))(t)
}

func TestAnOutsideEntryRacesBesideOurs(t *testing.T) {
	r := outsideRace(t, `{"dataset": "motorcycle", "burn_in": 200, "draws": 500,
		"samplers": [{"name": "mgrad"}, {"name": "outside", "label": "mine", "chains": 3, "burn_in": 100}]}`)
	done := make(chan error)
	go func() { done <- r.Run(t.Context()) }()
	for from := 0; from < 600; from += 150 {
		for chain := range 3 {
			if got := post(t, r, chain, from, from+150); got != from+150 {
				t.Fatalf("the chain has %d iterations after a batch from %d", got, from)
			}
		}
	}
	testkit.Must(0, <-done)(t)

	result := r.Analysis.Result()
	mine := result.Samplers[1]
	if mine.Draws != 500 || !mine.Reliable || len(mine.Notes) > 0 || !testkit.Near(mine.Seconds, 0.6, 1e-12) || mine.Work.Evaluations != 1200 {
		t.Errorf("its result is %+v", mine)
	}
	if mine.Delta.Defined() || mine.Acceptance.Defined() || mine.Work.Products.Defined() {
		t.Errorf("it has figures that it never reported: %+v", mine)
	}
	for i := range r.Analysis.Model.N() {
		if mean, sd, _ := r.Analysis.Model.ExactMarginal(i); !testkit.Near(mine.Mean[i], mean, 5*sd/math.Sqrt(1500)) {
			t.Errorf("x[%d] has the mean %g, and not %g", i, mine.Mean[i], mean)
		}
	}
	testkit.Must(json.Marshal(result))(t)
}

// mineAlone has one outside entry of four chains.
const mineAlone = `{"dataset": "motorcycle", "samplers": [{"name": "outside", "label": "mine", "chains": 4, "burn_in": 20, "draws": 200}]}`

func endAndJudge(t *testing.T, r *race.Race, cause string) judge.SamplerResult {
	t.Helper()
	testkit.Must(0, r.EndEntry("mine", cause))(t)
	testkit.Must(0, r.Run(t.Context()))(t)
	result := r.Analysis.Result()
	testkit.Must(json.Marshal(result))(t)
	return result.Samplers[0]
}

func TestAProgramThatDiesLeavesAnEntryWithWhatCame(t *testing.T) {
	for _, c := range []struct {
		iterations    []int
		chains, draws int
		note          string
	}{
		{[]int{220, 220, 60, 0}, 2, 200, "200, 200, 40 and 0 draws, so it is judged by the first 200 of chains 1 and 2"},
		{[]int{220, 220, 120, 0}, 3, 100, "the first 100 of chains 1, 2 and 3"},
		{[]int{220, 220, 119, 0}, 2, 200, "the first 200 of chains 1 and 2"},
		{[]int{150, 149, 130, 150}, 4, 110, "the first 110 of each"},
		{[]int{0, 10, 90, 0}, 1, 70, "the first 70 of chain 3"},
		{[]int{21, 0, 0, 0}, 1, 1, "the first 1 of chain 1"},
	} {
		r := outsideRace(t, mineAlone)
		for chain, length := range c.iterations {
			post(t, r, chain, 0, length)
		}
		if live := r.Analysis.Standings()[0]; live.Draws != c.draws || !live.Provisional {
			t.Errorf("%v: while it is awaited it has %d draws", c.iterations, live.Draws)
		}
		mine, counted := endAndJudge(t, r, "killed"), r.Analysis.Find("mine")
		if mine.Draws != c.draws || len(counted.Chains) != c.chains || mine.Provisional || len(mine.Mean) == 0 || counted.Snapshots() == nil {
			t.Errorf("%v: it is judged by %d draws of %d chains", c.iterations, mine.Draws, len(counted.Chains))
		}
		if charged := float64(20 + c.draws); !testkit.Near(mine.Seconds, charged/1000, 1e-12) || !testkit.Near(mine.Work.Gradients, 2*charged, 1e-9) {
			t.Errorf("%v: it is charged %g s and %g gradients", c.iterations, mine.Seconds, mine.Work.Gradients)
		}
		testkit.ExpectText(t, c.iterations, strings.Join(mine.Notes, "\n"), c.note, "its program ended with an error: killed")
		if done, total := r.Analysis.Progress(); done != total {
			t.Errorf("%v: it has done %d of %d", c.iterations, done, total)
		}
	}
}

func TestAnEntryWithNoDrawsSaysSoAndALaterBatchTakesItOn(t *testing.T) {
	r := outsideRace(t, mineAlone)
	testkit.ExpectText(t, "with nothing", endAndJudge(t, r, "").Error, "no draws came before it was ended")
	if j := r.Analysis.Judge(judge.Seconds); !strings.Contains(j.Verdict, "mine has sent no draws") || len(j.Warnings()) != 1 {
		t.Errorf("with no draws and no error, the verdict is %q, and the warnings %q", j.Verdict, j.Warnings())
	}
	post(t, r, 0, 0, 20)
	testkit.ExpectText(t, "in burn-in", endAndJudge(t, r, "no\x00\x1b\nGPU").Error, "after its burn-in of 20 iterations", "no GPU")
	post(t, r, 0, 20, 100)
	if mine := endAndJudge(t, r, ""); mine.Error != "" || mine.Draws != 80 || strings.Contains(strings.Join(mine.Notes, ""), "GPU") {
		t.Errorf("taken on, it has %d draws, the error %q and the notes %q", mine.Draws, mine.Error, mine.Notes)
	}
	if post(t, r, 0, 50, 100); r.Analysis.Awaited() != nil || r.Analysis.Find("mine").Final() == nil {
		t.Error("a repeat took it on again")
	}
}

func storedX(t *testing.T, r *race.Race, chain int) linalg.Dense {
	s := r.Analysis.Samplers[0]
	x := linalg.NewDense(s.Model.N(), s.Chains[chain].State().Iteration-s.BurnIn)
	testkit.Must(0, s.Chains[chain].ReadKept(x, linalg.Indices(x.Rows), 0))(t)
	return x.Transposed()
}

func TestBatchesThatOverlapAndComeAtOnceLeaveEachDrawOnce(t *testing.T) {
	r, plain := outsideRace(t, mineAlone), outsideRace(t, mineAlone)
	var senders sync.WaitGroup
	senders.Go(func() {
		if err := r.Run(t.Context()); err != nil {
			t.Error(err)
		}
	})
	for chain := range 4 {
		post(t, plain, chain, 0, 220)
		for _, size := range []int{17, 55} {
			senders.Go(func() {
				for from := 0; from < 220; from += size {
					if _, err := r.Receive("mine", fixture.ExactBatch(r.Analysis.Plan, chain, max(0, from-3), min(from+size, 220))); err != nil {
						t.Error(err)
					}
					r.Analysis.Standings()
				}
			})
		}
	}
	senders.Wait()
	for chain := range 4 {
		got, want := r.Analysis.Samplers[0].Chains[chain].State(), plain.Analysis.Samplers[0].Chains[chain].State()
		if !slices.Equal(storedX(t, r, chain).Data, storedX(t, plain, chain).Data) || !slices.Equal(got.Variances(), want.Variances()) || got.Seconds != want.Seconds {
			t.Errorf("chain %d differs from one that was sent whole", chain+1)
		}
	}
}

func TestAnotherDrawInAPlaceThatIsFilledIsRefusedEvenInBurnIn(t *testing.T) {
	r := outsideRace(t, mineAlone)
	post(t, r, 1, 0, 50)
	for _, place := range []int{3, 49} {
		b := fixture.ExactBatch(r.Analysis.Plan, 1, 0, 80)
		b.Draws.Row(place)[5] += 1e-12
		_, err := r.Receive("mine", b)
		testkit.ExpectError(t, place, err, fmt.Sprintf("draw %d of chain 2 differs", place+1))
	}
	if got := post(t, r, 1, 50, 50); got != 50 {
		t.Errorf("the chain has %d iterations", got)
	}
}

func TestXAndVGiveTheSameChainAndXIsKeptAsItCame(t *testing.T) {
	for _, model := range []string{`"motorcycle", "model": {"prior_mean": 3}`, `"ripley"`, `"cox-32", "grid": 8`, `"mnist-small"`} {
		spec := `{"dataset": ` + model + `, "samplers": [{"name": "outside", "label": "mine", "chains": 3, "draws": 20}]}`
		r := outsideRace(t, spec)
		p, b := r.Analysis.Plan, fixture.PriorBatch(r.Analysis.Plan, 0, 0, 20)
		for _, rejected := range []int{15, 16} { // the second begins a tile
			copy(b.Draws.Row(rejected), b.Draws.Row(14))
		}
		testkit.Must(r.Receive("mine", b))(t)
		x := storedX(t, r, 0)
		testkit.Must(r.Receive("mine", outside.Batch{Chain: 1, Draws: x, Seconds: math.NaN(), Gradients: math.NaN()}))(t)

		ofV, ofX := r.Analysis.Samplers[0].Chains[0], r.Analysis.Samplers[0].Chains[1]
		evaluator := p.Model.NewUnrotatedEvaluator(nil)
		last := evaluator.NewPoint()
		for i, v := range b.Draws.Row(19) {
			last.W[i] = v * math.Sqrt(p.Model.Gamma[i])
		}
		evaluator.Values(&last)
		for _, log := range []*record.Log{ofV, ofX} {
			if f := log.Traces().F[19]; !testkit.Near(f, last.F, 1e-5*math.Abs(last.F)) || log.State().Accepted != 18 {
				t.Errorf("%s: chain %d ends at f = %g, not %g, after %d moves", model, log.Number(), f, last.F, log.State().Accepted)
			}
		}
		if got, want := ofX.State().Variances(), ofV.State().Variances(); !floats.EqualApprox(got, want, 1e-4) || !slices.Equal(x.Row(15), x.Row(16)) {
			t.Errorf("%s: x has the variances %g, and v has %g", model, got, want)
		}

		x.Row(0)[0] += 0.123456789012 // which takes it out of the basis's span
		testkit.Must(r.Receive("mine", outside.Batch{Chain: 2, Draws: x}))(t)
		if !floats.EqualApprox(storedX(t, r, 2).Row(0), x.Row(0), 1e-14) {
			t.Errorf("%s: a draw was changed", model)
		}
	}
}

func TestADrawWithNoLikelihoodIsRefusedWithItsWholeBatch(t *testing.T) {
	r := outsideRace(t, `{"dataset": "cox-32", "grid": 4, "samplers": [{"name": "outside", "label": "mine"}]}`)
	x := linalg.NewDense(40, 16)
	x.Row(33)[2] = 1e4
	_, err := r.Receive("mine", outside.Batch{Draws: x})
	testkit.ExpectError(t, "an overflow", err, "at draw 34 of chain 1, so that cannot be a draw from this target")
	if done, _ := r.Analysis.Progress(); done != 0 {
		t.Errorf("%d draws were kept", done)
	}
}

func TestTotalsAreKnownOnlyWhileTheyAreUpToDate(t *testing.T) {
	r := outsideRace(t, `{"dataset": "motorcycle", "samplers": [{"name": "outside", "label": "mine", "draws": 100}]}`)
	post(t, r, 0, 0, 50)
	b := fixture.ExactBatch(r.Analysis.Plan, 0, 50, 100)
	b.Seconds, b.Gradients = math.NaN(), math.NaN()
	testkit.Must(r.Receive("mine", b))(t)
	if mine := endAndJudge(t, r, ""); mine.Seconds.Defined() || mine.Work.Gradients.Defined() || len(mine.Reported) > 0 {
		t.Errorf("half its draws' costs stand for all: %+v", mine.Work)
	}
	_, err := r.Receive("mine", outside.Batch{From: 100, Seconds: 0.01, Gradients: math.NaN()})
	testkit.ExpectError(t, "a fall", err, "has fallen from 0.05 to 0.01")
	testkit.Must(r.Receive("mine", outside.Batch{From: 100, Seconds: 7, Gradients: 300}))(t)
	if mine := endAndJudge(t, r, ""); mine.Seconds != 7 || mine.Work.Gradients != 300 {
		t.Errorf("its totals are %g s and %g gradients", mine.Seconds, mine.Work.Gradients)
	}
}

// inSixDigits is a number as a file with six digits has it.
func inSixDigits(v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 6, 64), 64)
	return rounded
}

func TestALogDensityIsHeldToOursUpToAConstantAndRounding(t *testing.T) {
	const mine = `, "samplers": [{"name": "outside", "label": "mine"}]}`
	for _, c := range []struct {
		ours, theirs string
		batch        func(*plan.Plan, int, int, int) outside.Batch
	}{
		{`"motorcycle"`, "", fixture.ExactBatch},
		{`"motorcycle", "model": {"noise": 1e-3}`, "", fixture.ExactBatch},
		{`"ripley"`, "", fixture.PriorBatch},
		{`"cox-32", "grid": 8`, "", fixture.PriorBatch},
		{`"motorcycle", "model": {"noise": 500}`, `"motorcycle", "model": {"noise": 525}`, fixture.ExactBatch},
	} {
		ours, theirs := fixture.Plan(t, `{"dataset": `+c.ours+mine), fixture.Plan(t, `{"dataset": `+cmp.Or(c.theirs, c.ours)+mine)
		b, evaluator := c.batch(theirs, 0, 0, 200), theirs.Model.NewUnrotatedEvaluator(nil)
		point, x := evaluator.NewPoint(), linalg.NewDense(200, ours.Model.N())
		for k := range b.Draws.Rows {
			v := b.Draws.Row(k)
			for i, gamma := range theirs.Model.Gamma {
				point.W[i] = v[i] * math.Sqrt(gamma)
			}
			evaluator.Values(&point)
			b.LogDensity = append(b.LogDensity, inSixDigits(point.F-floats.Dot(v, v)/2+321))
			for i := range v {
				v[i] = inSixDigits(v[i])
			}
			copy(x.Row(k), point.X)
		}
		both := b
		both.Whitened, both.Draws, both.V = false, x, b.Draws
		for _, batch := range []outside.Batch{b, both} {
			r := race.New(ours, draws.InMemory(), race.Options{})
			testkit.Must(r.Receive("mine", batch))(t)
			if cause := r.Analysis.Samplers[0].OtherTarget(); (cause != "") != (c.theirs != "") {
				t.Errorf("%s against %s: the cause is %q", c.theirs, c.ours, cause)
			}
		}
	}
}

func TestGoalsAndTimeBudgetsAreForOursAlone(t *testing.T) {
	for _, length := range []string{`"until_ess": 150`, `"equal_seconds": 0.02`} {
		draft := fixture.Draft(t, `{"dataset": "motorcycle", "burn_in": 200, "draws": 100, `+length+`,
			"samplers": [{"name": "outside", "label": "mine"}, {"name": "mgrad"}]}`, nil)
		r := race.New(testkit.Must(race.Builder{}.Plan(t.Context(), draft))(t), draws.InMemory(), race.Options{Depth: race.RankingOnly})
		post(t, r, 0, 0, 100)
		testkit.Must(0, r.Run(t.Context()))(t)
		if lengths := r.Analysis.Lengths(); lengths[0] != 100 || (r.Analysis.GoesOn() && lengths[1] <= 100) {
			t.Errorf("%s: the entries have %v draws", length, lengths)
		}
	}
}
