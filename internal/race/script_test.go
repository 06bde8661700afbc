package race_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/script"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/trace"
)

const ourMgrad = `{"name": "mgrad"}`

var (
	scriptedMgrad = fixture.Script("mine", fixture.Example("mgrad"))
	// This one leaves out the proposal's density, so it mixes well on the wrong posterior.
	wrongMgrad = fixture.Script("wrong", strings.Replace(fixture.Example("mgrad"), "ratio + h(here, there, a, r, delta) - h(there, here, a, r, delta)", "ratio", 1))
)

func raceOf(dataset, fields string, entries ...string) string {
	return fmt.Sprintf(`{"dataset": %q, "samplers": [%s], %s}`, dataset, strings.Join(entries, ","), fields)
}

// assumeExact spares a test the check's time.
func assumeExact(r *race.Race) *race.Race {
	for _, s := range r.Analysis.Samplers {
		s.SetCheck(trace.Check{Exact: new(true)})
	}
	return r
}

// medianESS is the mean over the chains, with its standard error.
func medianESS(s *analysis.Sampler) (mean, standardError float64) {
	var medians []float64
	for _, ess := range s.Final().ESS {
		medians = append(medians, judge.Median(ess))
	}
	mean, sd := stat.MeanStdDev(medians, nil)
	return mean, stat.StdErr(sd, float64(len(medians)))
}

func TestMgradAsAScriptHasThePosteriorTheESSAndTheWorkOfOurs(t *testing.T) {
	testkit.Long(t)
	const chains = 8
	for _, dataset := range []string{"motorcycle", "heart"} {
		r := assumeExact(start(t, raceOf(dataset, fmt.Sprintf(`"chains": %d, "burn_in": 1000, "draws": 3000`, chains), ourMgrad, scriptedMgrad)))
		result := finish(t, r)
		ours, mine := result.Samplers[0], result.Samplers[1]
		// On motorcycle that is with the closed form.
		if mine.Agrees == nil || !*mine.Agrees || mine.Work != ours.Work {
			t.Errorf("%s: %s It has the work %v, and ours has %v", dataset, result.Verdict, mine.Work, ours.Work)
		}
		ourESS, ourError := medianESS(r.Analysis.Samplers[0])
		myESS, myError := medianESS(r.Analysis.Samplers[1])
		if tolerance := 4 * math.Hypot(ourError, myError); !testkit.Near(myESS, ourESS, tolerance) || tolerance > ourESS/4 {
			t.Errorf("%s: its ESS is %g ± %g, and ours is %g ± %g", dataset, myESS, myError, ourESS, ourError)
		}
	}
}

func TestAScriptThatIsShownWrongRunsButHasNoPlaceAndDisputesNothing(t *testing.T) {
	testkit.Long(t)
	r := start(t, raceOf("ripley", `"burn_in": 500, "draws": 500, "until_ess": 150`, wrongMgrad, scriptedMgrad, ourMgrad))
	if j := r.Analysis.Judge(judge.Seconds); !j.Provisional || j.Standings()[0].Doubt != judge.AwaitsCheck {
		t.Errorf("before the check: %s", j.Verdict)
	}
	result := finish(t, r)
	wrong, mine, ours := result.Samplers[0], result.Samplers[1], result.Samplers[2]
	if wrong.Exact == nil || *wrong.Exact || wrong.Place != nil || wrong.Reliable || wrong.Draws != 500 || wrong.ExactMessage == "" {
		t.Errorf("the wrong one has %d draws, the place %v and the warning %q", wrong.Draws, wrong.Place, wrong.Warning)
	}
	for _, s := range []judge.SamplerResult{mine, ours} {
		if s.Exact == nil || !*s.Exact || s.Place == nil || s.Agrees == nil || !*s.Agrees {
			t.Errorf("%s has no place: %s", s.Label, s.Warning)
		}
	}
	testkit.ExpectText(t, "the verdict", result.Verdict, "wrong has been shown wrong by the check")
	testkit.ExpectText(t, "the check", strings.ToLower(mine.ExactMessage), "no fault")
	contest := analysis.Compare([]*analysis.Analysis{r.Analysis}, []string{""}, judge.Seconds)[0]
	testkit.ExpectText(t, "a comparison", contest.Verdict, "wrong [1] has been shown wrong")
}

func TestOnlyAScriptThatMayBeRightMustBeBeaten(t *testing.T) {
	r := assumeExact(start(t, raceOf("motorcycle", `"burn_in": 500, "draws": 3000`, scriptedMgrad, ourMgrad)))
	finish(t, r)
	for exact, want := range map[*bool]string{
		new(false): "mgrad wins, since mine has been shown wrong by the check.",
		nil:        "No winner: mgrad is reliable, but is not shown to beat mine; mine has no verdict from the check.",
	} {
		r.Analysis.Samplers[0].SetCheck(trace.Check{Exact: exact})
		j := r.Analysis.Judge(judge.CostNamed("evaluations"))
		if testkit.ExpectText(t, "the verdict", j.Verdict, want); j.MoreDraws != 0 || j.Source().Label != "mgrad" {
			t.Errorf("it asks for %d draws, and files come from %s", j.MoreDraws, j.Source().Label)
		}
	}
}

func TestAScriptThatFailsOnlyInTheCheckIsToldSo(t *testing.T) {
	needsSeven := fixture.Script("mine", "def step(here, delta):\n    there = at(here.w + sqrt(delta) * normal())\n    return there, 0 * here.w[6]\n")
	s := finish(t, start(t, raceOf("ripley", `"burn_in": 10, "draws": 20`, needsSeven))).Samplers[0]
	if testkit.ExpectText(t, "the warning", s.Warning, "no verdict from the check", "small model", "line 3"); s.Exact != nil || s.Error != "" || s.Draws != 20 {
		t.Errorf("it has %d draws and the error %q", s.Draws, s.Error)
	}
}

func TestAFailureEndsItsEntryAloneHoweverTheLengthIsChosen(t *testing.T) {
	for _, length := range []string{`"draws": 1000`, `"draws": 200, "until_ess": 150`, `"draws": 1000, "max_seconds": 5`, `"equal_seconds": 0.002`} {
		r := start(t, raceOf("motorcycle", `"chains": 2, "burn_in": 50, `+length, fixture.Script("late", fixture.FailsSometime), ourMgrad, fixture.Script("soon", fixture.FailsAtOnce)))
		result := finish(t, r)
		late, ours, soon := result.Samplers[0], result.Samplers[1], result.Samplers[2]
		if !strings.HasPrefix(late.Error, "line 4: ") || !strings.HasPrefix(soon.Error, "line 2: ") || soon.Iterations != 0 || late.Place != nil || late.Exact != nil {
			t.Errorf("%s: the errors are %q and %q", length, late.Error, soon.Error)
		}
		if done, total := r.Analysis.Progress(); done != total || ours.Error != "" || ours.Draws != *result.Spec.Samplers[1].Draws || ours.Provisional {
			t.Errorf("%s: %d of %d iterations are done, and mgrad has %d draws", length, done, total, ours.Draws)
		}
		testkit.ExpectText(t, length, result.Verdict, "late and soon have stopped with an error")
	}
}

func TestAFailedEntryEndsAtItsChainsFirstFailureWhateverTheControls(t *testing.T) {
	spec := raceOf("motorcycle", `"chains": 3, "burn_in": 2, "draws": 3000`, fixture.Script("late", fixture.FailsSometime), ourMgrad)
	r := start(t, spec)
	first, e := math.MaxInt, r.Analysis.Entries[0]
	for index := range 3 {
		chain, segment := e.NewStepper().Advance(e.NewChain(index), 3000)
		if first = min(first, chain.Iteration); chain.Failure == "" || len(segment.F) != chain.Iteration || segment.Draws.Rows != chain.Iteration {
			t.Fatalf("chain %d has %d iterations, and its segment %d", index, chain.Iteration, len(segment.F))
		}
	}
	c := control(t, r)
	for range 5 {
		c.Step()
		c.StandStill(time.Minute)
	}
	c.Resume()
	<-c.Finished()
	late, again := r.Analysis.Result().Samplers[0], finish(t, start(t, spec)).Samplers[0]
	if c.Status().State != race.Done || late.Iterations != first || late.Mean == nil || !slices.Equal(late.Mean, again.Mean) {
		t.Errorf("it is %s after %d iterations, and not %d, or its draws differ", c.Status().State, late.Iterations, first)
	}

	_, err := r.Analysis.Extension(3000)
	testkit.ExpectError(t, "as many draws", err, "every sampler has 3000")
	c.Extend(testkit.Must(r.Analysis.Extension(3100))(t))
	<-c.Finished()
	if s := r.Analysis.Result().Samplers; s[0].Iterations != first || s[0].Error == "" || s[1].Draws != 3100 {
		t.Errorf("run longer, they have %d and %d iterations", s[0].Iterations, s[1].Iterations)
	}
	if again := r.Analysis.RepeatAsMade(); again.Lengths()[0] < first {
		t.Errorf("a repeat has %v draws, and would not fail", again.Lengths())
	}
}

func TestNaNRatiosAreRejectedCountedAndShownOnlyIfThereAreAny(t *testing.T) {
	halfNaN := fixture.Script("nan", "def step(here, delta):\n    return at(here.w + normal()), 0 * log(uniform(1) - 0.5)\n")
	r := assumeExact(start(t, raceOf("ripley", `"chains": 2, "burn_in": 100, "draws": 200`, halfNaN, scriptedMgrad)))
	finish(t, r)
	standings := r.Analysis.Standings()
	nan, mine := standings[0], standings[1]
	count := nan.Statistics[script.NaNRatios.Name]
	if !testkit.Near(count, 200.0, 4*10) || !testkit.Near(count, 400*(1-nan.Acceptance), 1e-6) || len(nan.Declared.Statistics) != 1 || len(mine.Declared.Statistics) != 0 {
		t.Errorf("%v ratios were NaN, and it accepted %v", count, nan.Acceptance)
	}
	if testkit.ExpectText(t, "the notes", fmt.Sprint(nan.Notes), fmt.Sprintf("NaN in %v of its 400 steps", count)); strings.Contains(fmt.Sprint(mine.Notes), "NaN") {
		t.Error(mine.Notes)
	}
}

func TestASweepSaysWhichScriptsHaveNoPlaceAndRanksTheRest(t *testing.T) {
	draft := fixture.Draft(t, raceOf("motorcycle", `"burn_in": 300, "draws": 2000`, ourMgrad, wrongMgrad, fixture.Script("late", fixture.FailsSometime)), nil)
	for over, want := range map[string]string{"target": "mgrad: ", plan.NoiseDial.Name: "mgrad wins at every setting"} {
		var runs []*analysis.Analysis
		for _, d := range testkit.Must(testkit.Must(plan.SweepNamed(over))(t).Drafts(draft))(t)[4:6] {
			r := launch(t, d, race.RankingOnly)
			r.Analysis.Samplers[1].SetCheck(trace.Check{Exact: new(false), Message: "It drifts."})
			finish(t, r)
			runs = append(runs, r.Analysis)
		}
		verdict, said := analysis.JudgeSweep(runs), ""
		for _, f := range verdict.Findings {
			said += f.Label + ": " + f.Text + "\n"
		}
		testkit.ExpectText(t, over, said, want, "wrong: No place at any setting: wrong has been shown wrong by the check: “It drifts”.", "late has stopped with an error: “line 4")
		curves := analysis.Sweep(runs, analysis.Measures[0])
		if verdict.LeftOut != "" || len(curves[2].Points) > 0 || slices.ContainsFunc(curves[1].Points, func(p analysis.SweepPoint) bool { return p.Reliable }) {
			t.Errorf("%s leaves out %q, and has the curves %v", over, verdict.LeftOut, curves)
		}
	}
}

// BenchmarkMgradAsAScript takes turns between the two, so that both meet the same machine. The script is to take at most
// 1.3 times as long on pima, and 3 times on regression-0.01.
func BenchmarkMgradAsAScript(b *testing.B) {
	for _, dataset := range []string{"pima", "regression-0.01"} {
		b.Run(dataset, func(b *testing.B) {
			var steppers [2]*engine.Stepper
			var chains [2]engine.Chain
			for i, e := range fixture.Plan(b, raceOf(dataset, `"burn_in": 1000`, ourMgrad, scriptedMgrad)).Entries {
				steppers[i], chains[i] = e.NewStepper(), e.NewChain(0)
			}
			for b.Loop() {
				for i, stepper := range steppers {
					chains[i], _ = stepper.Advance(chains[i], 128)
				}
			}
			b.ReportMetric(1e6*chains[0].Seconds/float64(chains[0].Iteration), "µs/built-in-step")
			b.ReportMetric(chains[1].Seconds/chains[0].Seconds, "script/built-in")
		})
	}
}
