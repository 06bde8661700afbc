//go:build unix

package cli

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/fit"
	"gradlab/internal/fit/choice"
	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/record"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/turn"
)

func TestTheCommandOfARunThatEndedEarlyOrInEqualTimeGivesItsDraws(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, length := range []string{`"burn_in": 20`, `"burn_in": 20, "until_ess": 5000`, `"burn_in": 20, "draws": 100000, "equal_seconds": 0.05`} {
		draft := fixture.Draft(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "pcn", "burn_in": 5}], "chains": 2, `+length+`}`, nil)
		run := record.New(testkit.Must(race.Builder{}.Plan(t.Context(), draft))(t), draws.InMemory())
		fixture.Advance(t, run, 60)
		repetition := form.Repeat(run, true)
		again := testkit.Must(resultOf(t, repetition.Command))(t)
		for i, set := range run.ChainSets {
			// The adapted δ and the count of acceptances depend on every iteration.
			delta, accepted := 0.0, 0
			for _, log := range set.Chains {
				delta, accepted = delta+log.State().Learnt.Delta/2, accepted+log.State().Accepted
			}
			got := again.Samplers[i]
			if got.Iterations != set.Done() || float64(got.Delta) != delta || math.Round(float64(got.Acceptance)*float64(2*got.Draws)) != float64(accepted) {
				t.Errorf("%s gives %s %d iterations with δ = %g, and not %d with %g", repetition.Command, set.Label, got.Iterations, got.Delta, set.Done(), delta)
			}
		}
		testkit.ExpectText(t, length, repetition.Promise, "the same draws")
	}
}

func TestARunWithNoDrawsPromisesNone(t *testing.T) {
	run := record.New(fixture.Plan(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}]}`), draws.InMemory())
	fixture.Advance(t, run, 3)
	if r := form.Repeat(run, true); strings.Contains(r.Title+r.Promise, "same") || !strings.Contains(r.Promise, "planned length") {
		t.Errorf("it says %+v", r)
	}
}

func TestWhatIsLearntIsGivenInTheTermsThatSetIt(t *testing.T) {
	const run = "run --dataset motorcycle --samplers site-joint --burn-in 40 --draws 41"
	var settings []string
	for _, e := range asJSON[analysis.Result](t, run).Samplers[0].Theta {
		settings = append(settings, e.Setting)
		logarithm := math.Log(float64(e.Median))
		if e.Setting == "lengthscale" {
			logarithm *= 2
		}
		if ok := e.Lower < e.Median && e.Median < e.Upper && math.Abs(logarithm-float64(e.Mean)) <= float64(e.SD); !ok {
			t.Errorf("%+v is not on the scale of its setting", e)
		}
	}
	if _, out, _ := gradlab(run); !slices.Equal(settings, []string{"lengthscale", "variance", "noise"}) || !strings.Contains(out, "median (95% interval)") {
		t.Errorf("the settings are %q, and it prints\n%s", settings, out)
	}
}

func TestAModelOnMergedCellsIsFittedToThemAndRepeatedAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	const spec = `{"dataset": "cox-32", "grid": 4, "model": {"likelihood": "negative-binomial"}, "samplers": [{"name": "mgrad"}], "burn_in": 20, "draws": 20}`
	fitted := func(data *datasets.Dataset) *plan.Draft {
		choose := func(guess *datasets.Dataset, _ *plan.Draft) (*datasets.Dataset, error) {
			return choice.Choose(guess, turn.Budget{})
		}
		return testkit.Must(fit.Check(testkit.Must(plan.ParseSpec([]byte(spec)))(t), data, choose))(t)
	}
	data := testkit.Must(datasets.Load("cox-32"))(t)
	merged, onServer := fitted(data.OnGrid(4)), fitted(data.OnGrid(8))
	if got := asJSON[analysis.Result](t, "run --json --spec "+write(t, "spec.json", spec)).Spec.Model; !reflect.DeepEqual(got, merged.Spec.Model) {
		t.Errorf("the model is %+v, and on the merged cells %+v", got, merged.Spec.Model)
	}
	run := record.New(testkit.Must(race.Builder{}.Plan(t.Context(), onServer))(t), draws.InMemory())
	if got := testkit.Must(resultOf(t, form.Repeat(run, false).Command))(t).Spec.Model; !reflect.DeepEqual(got, onServer.Spec.Model) {
		t.Errorf("the command has the model %+v, and the run %+v", got, onServer.Spec.Model)
	}
}
