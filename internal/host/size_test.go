package host

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/fit"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/report"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

var (
	memoryCases   = flag.Int("memory.cases", testkit.Size(1, 10), "the cases of the test that holds estimated memory against the heap")
	memorySeconds = flag.Float64("memory.seconds", 0.4, "about how long each may compute")
	memorySeed    = flag.Uint64("memory.seed", 1, "their seed")
)

// request is a table and a spec from anywhere in the allowed range.
type request struct {
	fixture.Shape
	kernel                string
	samplers              []string
	chains, burnIn, draws int
}

func anyRequest(source *rand.Rand) request {
	between := func(low, high int) int {
		return int(float64(low) * math.Pow(float64(high+1)/float64(low), source.Float64()))
	}
	r := request{
		Shape:  fixture.Shape{Rows: between(40, table.MaxRows), Inputs: 1, Classes: []int{0, 2, between(3, 30)}[source.IntN(3)]},
		kernel: "se", chains: between(1, plan.MaxChains), burnIn: between(1, plan.MaxIterations) - 1, draws: between(1, plan.MaxIterations),
	}
	if source.IntN(2) == 0 { // otherwise the rank is low, which allows any number of rows
		r.Inputs, r.kernel = min(between(1, table.MaxColumns-1), table.MaxBytes/3/r.Rows), []string{"se", "exponential", "matern32", "matern52+linear"}[source.IntN(4)]
	}
	for range between(1, plan.MaxSamplers) {
		r.samplers = append(r.samplers, sampler.All[source.IntN(len(sampler.All))].Name)
	}
	return r
}

func (r request) spec() string {
	return fmt.Sprintf(`{"model": {"kernel": %q, "lengthscale": %g}, "samplers": [{"name": "%s"}], "chains": %d, "burn_in": %d, "draws": %d}`,
		r.kernel, math.Sqrt(float64(r.Inputs)), strings.Join(r.samplers, `"}, {"name": "`), r.chains, r.burnIn, r.draws)
}

// seconds is a rough guess at the time of its reading and set-up, and at that of its chains and their analysis.
func (r request) seconds() (setUp, run float64) {
	rows, fields, rank := float64(r.Rows), 1.0, float64(min(r.Rows, model.MaxElements/r.Rows))
	if r.Classes > 2 {
		fields = float64(r.Classes)
	}
	if r.Inputs == 1 && r.kernel == "se" {
		rank = 12
	}
	for _, name := range r.samplers {
		step := 3e-7 + fields*rows*(1e-7+1e-9*rank)
		if d, _ := sampler.Find(name); d.MovesTheta && r.Rows <= 2000 {
			step += fields * rows * rows * (2e-8 + 5e-11*rows)
		} else if d.Memory != nil && d.Name != "nuts" {
			step += min(0.05, 1e-10*fields*fields*fields*rows*rank*rank)
		}
		run += float64(r.chains) * (step*float64(r.burnIn+r.draws) + fields*rows*(5e-6+3e-7*float64(r.draws)))
	}
	return rows * (2e-6 + 3e-7*float64(r.Inputs) + rank*(2e-10*rank+5e-10*float64(r.Inputs))), run
}

// within halves one dimension after another, until the request can be computed in the time.
func (r request) within(seconds float64, source *rand.Rand) request {
	for {
		setUp, run := r.seconds()
		if setUp+run <= seconds {
			return r
		}
		switch choice := source.IntN(12); {
		case setUp > seconds/2 && choice < 6:
			r.Inputs = (r.Inputs + 1) / 2
		case setUp > seconds/2 || choice == 0:
			r.Rows = max(r.Classes+2, r.Rows/2)
			r.Classes = min(r.Classes, max(3, r.Rows/2))
		case choice == 1:
			r.chains = (r.chains + 1) / 2
		case choice == 2:
			r.samplers = r.samplers[:(len(r.samplers)+1)/2]
		case choice < 8:
			r.burnIn /= 2
		default:
			r.draws = (r.draws + 1) / 2
		}
	}
}

var namesLimitAndRemedy = regexp.MustCompile(`(limits? (is|are)|at most|up to) .*\d.*(lower|fewer)`)

// unsized is what no estimate covers: the pools that the cores share.
const unsized = 4 << 20

func holdAgainst(t *testing.T, what string, estimate int, work func()) (used int) {
	t.Helper()
	used = testkit.PeakHeap(work)
	t.Logf("%-12s used %7.1f MiB, of %7.1f estimated", what, float64(used)/account.MiB, float64(estimate)/account.MiB)
	if used > estimate+unsized {
		t.Errorf("%s took more than its estimate", what)
	}
	return used
}

func readWithinEstimate(t *testing.T, shape fixture.Shape) (data *datasets.Dataset) {
	content, taken := []byte(shape.CSV()), intake.ReadingBytes
	used := testkit.PeakHeap(func() {
		read := testkit.Must(table.ReadWithin(turn.Budget{Reserve: func(bytes int) { taken += bytes }}, content, table.Options{}))(t)
		built, _, err := fit.Build(read, "made-up.csv", intake.Recipe{})
		data = testkit.Must(built, err)(t)
	})
	t.Logf("%-12s used %7.1f MiB, of %7.1f estimated", "reading", float64(used)/account.MiB, float64(taken)/account.MiB)
	if used > taken+unsized {
		t.Error("reading took more than it declared")
	}
	return data
}

func TestEstimatedMemoryCoversWhatIsUsed(t *testing.T) {
	testkit.Long(t)
	source := rand.New(rand.NewPCG(*memorySeed, 0))
	// Each of these corners is ruled by another term of the estimate: wide draws, factors, positions, and a long analysis.
	requests := []request{
		{fixture.Shape{Rows: 3000, Inputs: 1, Classes: 20}, "se", []string{"mgrad"}, 1, 0, 33},
		{fixture.Shape{Rows: 500, Inputs: 2, Classes: 8}, "se", []string{"agrad-z-joint"}, 1, 0, 2},
		{fixture.Shape{Rows: 400, Inputs: 2, Classes: 8}, "se", []string{"site-joint"}, 1, 0, 2},
		{fixture.Shape{Rows: 20_000, Inputs: 1, Classes: 2}, "se", []string{"ellipt", "agrad-z"}, 12, 0, 2},
		{fixture.Shape{Rows: 3, Inputs: 1}, "se", []string{"pcn"}, 1, 0, 300_000},
	}
	const slowCorners = 4
	for range *memoryCases {
		requests = append(requests, anyRequest(source).within(*memorySeconds, source))
	}
	for i, r := range requests {
		t.Run(fmt.Sprint(r), func(t *testing.T) {
			if i < slowCorners {
				testkit.SkipUnlessStudying(t)
			}
			folder := testkit.Must(store.Open(t.TempDir()))(t)
			t.Cleanup(func() { testkit.Must(0, folder.Close())(t) })
			m, draft := newManager(t, Config{Store: folder, Workers: 1}), fixture.Draft(t, r.spec(), readWithinEstimate(t, r.Shape))
			var p *plan.Plan
			_, prior, refusal := draft.Sketch(1)
			holdAgainst(t, "set-up", prior.Bytes()+race.ModelBytes(draft), func() { p, refusal = m.Prepare(t.Context(), draft) })
			if refusal != nil {
				t.Log(refusal)
				if !namesLimitAndRemedy.MatchString(refusal.Error()) {
					t.Error("the refusal does not name a limit and what to lower")
				}
				return
			}

			var run *Run
			used := holdAgainst(t, "the run", m.scheduler.machine.SizeOf(p).Total(), func() {
				run = launch(t, m, draft, Options{})
				finish(t, run)
			})
			if quota := charged(m.scheduler.machine.SizeOf(p)); quota > 3*used+2*unsized {
				t.Errorf("a quota is charged %d MiB, far more than is used", quota/account.MiB)
			}
			holdFilesAgainstEstimates(t, run)
		})
	}
}

func holdFilesAgainstEstimates(t *testing.T, run *Run) {
	board, s := viz.NewBoard(run.Analysis, run.Reference), run.Analysis.Samplers[0]
	holdAgainst(t, "figures", board.Bytes(), func() {
		for _, plot := range viz.PlotsOf(board.Plan) {
			plot.Build(board, plot.ViewOf(board.Plan, nil))
		}
	})
	holdAgainst(t, "the result", report.ResultBytes(board.Plan), func() {
		result := run.Analysis.Result()
		testkit.Must(0, report.WriteJSON(io.Discard, result, result))(t)
	})
	holdAgainst(t, "the draws", report.DrawsBytes(s), func() { testkit.Must(0, report.WriteDraws(io.Discard, s))(t) })
	if quick := !s.LearnsTheta() || s.Kept()*s.Model.N() < 5000; quick {
		rows := datasets.NewRows{Rows: []int{1, 2}, Raw: s.Data().Raw.RowRange(0, 2)}
		holdAgainst(t, "predictions", s.Fit().PredictionBytes(), func() { testkit.Must(0, report.WritePredictions(io.Discard, s, rows, nil))(t) })
	}
}

// This needs no computing, so it takes its requests from the whole range as they come.
func TestEveryRequestIsWithinTheLimitsOrRefusedByName(t *testing.T) {
	m, source, admitted := newManager(t, Config{}), rand.New(rand.NewPCG(2, 0)), 0
	const cases = 200
	for range cases {
		r := anyRequest(source)
		data := &datasets.Dataset{Scaled: linalg.NewDense(r.Rows, 1), Y: make([]float64, r.Rows), Classes: make([]string, r.Classes)}
		data.Likelihood, data.Terms = []string{"gaussian", "", "logistic", "softmax"}[min(r.Classes, 3)], model.Terms{{Kernel: model.SquaredExponential, Variance: 1}}
		sketch, err := m.builder(Options{}).Sketch(fixture.Draft(t, r.spec(), data), 1+source.IntN(min(r.Rows, model.MaxElements/r.Rows)))
		if err != nil && !namesLimitAndRemedy.MatchString(err.Error()) {
			t.Errorf("%v: %v", r, err)
		} else if err == nil {
			admitted++
			if needed := m.scheduler.machine.SizeOf(sketch).Total() + sketch.Model.Prior.Bytes(); needed > race.DefaultMemory {
				t.Errorf("%v is admitted with %d MiB", r, needed/account.MiB)
			}
		}
	}
	if admitted < cases/10 || admitted > cases*9/10 {
		t.Errorf("%d of %d were admitted, so one side is hardly tested", admitted, cases)
	}
}

func TestTheStatedLimitOnDrawsCanBeReached(t *testing.T) {
	m := newManager(t, Config{})
	for _, entries := range []string{`{"name": "mgrad", "burn_in": 10000000}`, `{"name": "mgrad"}, {"name": "pcnl"}, {"name": "ellipt"}`} {
		draft := fixture.Draft(t, `{"dataset": "motorcycle", "draws": 10000000, "samplers": [`+entries+`]}`, nil)
		if _, err := m.Prepare(t.Context(), draft); err != nil {
			t.Error(err)
		}
	}
}

func TestWhatCannotRunIsRefusedBeforeAnyDecompositionOrPilot(t *testing.T) {
	testkit.Long(t)
	m := newManager(t, Config{Decompose: func(model.Request) (*model.Prior, error) { return nil, errors.New("it was decomposed") }})
	pupil := account.Stored("pupil", "pupil")
	for _, c := range []struct {
		shape          fixture.Shape
		fields, reason string
		user           account.User
	}{
		{fixture.Shape{Rows: 100_000, Inputs: 1, Classes: 30}, `"samplers": [{"name": "mgrad"}, {"name": "pcn"}, {"name": "ellipt"}], "draws": 500`,
			"limit is 2.5 GiB; lower chains, or use fewer samplers, rows or classes", account.User{}},
		{fixture.Shape{Rows: 1990, Inputs: 2, Classes: 25}, `"samplers": [{"name": "agrad-z-joint"}], "equal_seconds": 1`, "quota is 256 MiB; lower chains, or use fewer", pupil},
		{fixture.Shape{Rows: 4000, Inputs: 3}, `"samplers": [{"name": "mgrad"}, {"name": "pcnl-gibbs"}]`, "samplers[1].name: pcnl-gibbs cannot run", pupil},
		{fixture.Shape{Rows: 3000, Inputs: 3, Classes: 2}, `"samplers": [{"name": "mgrad2"}], "model": {"kernel": "exponential"}`, "Hessian of order 366 or more", pupil},
		{fixture.Shape{Rows: 50, Inputs: 1}, `"samplers": [{"name": "pcn"}], "draws": 9000000, "chains": 9`, "draws: this run needs", account.User{}},
	} {
		t.Run(c.reason, func(t *testing.T) {
			if c.shape.Rows > 2000 {
				testkit.SkipUnlessChosen(t, c.reason, "Hessian of order 366 or more")
			}
			draft := fixture.Draft(t, "{"+c.fields+"}", c.shape.Dataset(t))
			if _, err := m.Start(t.Context(), draft, Options{User: c.user}); err == nil || !strings.Contains(err.Error(), c.reason) {
				t.Errorf("%v with %s: %v", c.shape, c.fields, err)
			}
		})
	}
}

// Only the decomposition can tell that the leading directions are not enough.
func TestARoughPriorOnALongTableIsRefusedWithTheRemedy(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	draft := fixture.Draft(t, `{"samplers": [{"name": "mgrad"}], "model": {"kernel": "exponential"}}`, fixture.Shape{Rows: 60_000, Inputs: 3}.Dataset(t))
	_, err := newManager(t, Config{}).Start(t.Context(), draft, Options{})
	if err == nil || !strings.Contains(err.Error(), "rank passes 416 on 60000 rows") || !namesLimitAndRemedy.MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestALongAnalysisLeavesNoScratchSpaceBehind(t *testing.T) {
	testkit.Long(t)
	m := newManager(t, Config{DrawMemory: 1, SpillDir: t.TempDir()})
	draft := fixture.Draft(t, `{"samplers": [{"name": "mgrad"}], "burn_in": 100, "draws": 400000}`, fixture.Shape{Rows: 4, Inputs: 1}.Dataset(t))
	before := testkit.LiveHeap()
	run := launch(t, m, draft, Options{})
	finish(t, run)
	if held := testkit.LiveHeap() - before; held > run.Bytes()+run.size.Scratch/10 {
		t.Errorf("%d MiB are held, and the run needs %d at rest", held/account.MiB, run.Bytes()/account.MiB)
	}
}
