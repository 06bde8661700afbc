package script_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine"
	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/testkit"
)

func Example() {
	d, _ := script.Compile("TARGET = 0.234\n" +
		"def step(here, delta):\n" +
		"    there = at(here.w + sqrt(delta) * normal())\n" +
		"    return there, there.log_density - here.log_density\n")
	fmt.Println(d.Name, d.Target, d.Blind)
	_, err := script.Compile("def step(here, delta):\n    return at(here.w + sqtr(delta)), 0")
	fmt.Println(err)
	// Output:
	// script 0.234 true
	// line 2: the name sqtr is not defined. Did you mean sqrt?
}

// smallModel has five rows and four directions, so that x and w differ in length.
func smallModel(t testing.TB, family string) *model.Model {
	observations := model.Observations{Y: []float64{1, 0, 0, 1, 1}, Mean: 0.3, Parameters: map[string]float64{"noise": 0.5}}
	covariance := model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 2})
	problem := model.Problem{Inputs: testkit.Line(0, 1, 1, 2, 3.5), Covariance: covariance, Family: model.FamilyNamed(family), Observations: observations}
	return testkit.Must(model.New(problem, model.Decompose))(t)
}

// started returns a walker at a draw from the prior, and a function that moves it.
func started(d sampler.Definition, ev *model.Evaluator) (w *sampler.Walker, step func()) {
	transition := d.New(ev, sampler.Options{})
	w = &sampler.Walker{State: adapt.State{Delta: 0.5}, Noise: new(random.New(1, "", 0)), FromPrior: true}
	transition.Start(w)
	return w, func() { transition.Step(w) }
}

// inStep puts lines into a step, where the first is line 2.
func inStep(lines ...string) string {
	source := "def step(here, delta):"
	for _, line := range lines {
		source += "\n    " + line
	}
	return source
}

func afterOneStep(t *testing.T, m *model.Model, lines ...string) *sampler.Walker {
	w, step := started(testkit.Must(script.Compile(inStep(lines...)))(t), m.NewEvaluator(nil))
	step()
	return w
}

func exampleNamed(t testing.TB, name string) sampler.Definition {
	i := slices.IndexFunc(examples.Samplers, func(e examples.Example) bool { return e.Name == name })
	return testkit.Must(script.Compile(examples.Samplers[i].Source))(t)
}

func entryOf(t *testing.T, m *model.Model, d sampler.Definition) *engine.Entry {
	return testkit.Must(engine.NewEntry(m, d, engine.Settings{Target: d.Target, BurnIn: 40, Draws: 60, FromPrior: true}))(t)
}

func TestMgradAsAScriptTakesTheBuiltInOnesStepsForTheSameWork(t *testing.T) {
	builtIn, _ := sampler.Find("mgrad")
	for _, family := range []string{"logistic", "gaussian"} {
		m := smallModel(t, family)
		ours, theirs := entryOf(t, m, builtIn), entryOf(t, m, exampleNamed(t, "mgrad"))
		want, _ := ours.NewStepper().Advance(ours.NewChain(0), 100)
		got, _ := theirs.NewStepper().Advance(theirs.NewChain(0), 100)
		if !floats.EqualApprox(got.Position.W, want.Position.W, 1e-6) || got.Work != want.Work || got.Accepted != want.Accepted {
			t.Errorf("%s: it ends at %v after %+v, and the built-in one at %v after %+v", family, got.Position.W, got.Work, want.Position.W, want.Work)
		}
	}
}

func TestTheDrawsAndTheWorkAreTheSameHoweverAChainIsCut(t *testing.T) {
	sometimesBlind := inStep("drift = here.gradient if uniform(1) < 0.3 else 0 * gamma", "there = at(here.w + drift / 9 + normal())", "return there, there.f - here.f")
	for _, source := range []string{sometimesBlind, exampleNamed(t, "hmc").Source, exampleNamed(t, "elliptical_slice").Source, generated(1)} {
		e := entryOf(t, smallModel(t, "logistic"), testkit.Must(script.Compile(source))(t))
		whole, _ := e.NewStepper().Advance(e.NewChain(0), 100)
		cut := e.NewChain(0)
		for range 100 {
			cut, _ = e.NewStepper().Advance(cut, 1)
		}
		if !slices.Equal(cut.Position.W, whole.Position.W) || cut.Work != whole.Work || cut.Random != whole.Random || !reflect.DeepEqual(cut.Learnt, whole.Learnt) {
			t.Errorf("%+v is not %+v, for\n%s", cut, whole, source)
		}
	}
}

func TestAGradientIsCountedOnceAndOnlyIfItIsRead(t *testing.T) {
	for ratio, products := range map[string]int{
		"there.log_density + sum(there.x)": 1, "0 if delta else sum(there.e)": 1, "sum(there.e + there.gradient + same.e)": 2, "sum(there.e - here.e)": 3,
	} {
		w := afterOneStep(t, smallModel(t, "logistic"), "there = same = at(normal())", "return there, "+ratio)
		if w.Report.Work != (sampler.Work{Products: products, Evaluations: 1}) {
			t.Errorf("%s takes %+v", ratio, w.Report.Work)
		}
	}
}

func TestXIsTheModelsOwnAlsoWhereTheEvaluatorRotatesIt(t *testing.T) {
	m := smallModel(t, "gaussian")
	w := afterOneStep(t, m, "there = at(normal())", "return there, 100 + there.x[4] + 0 * here.x[4]")
	if want := 100 + linalg.Dot(m.Row(4), w.W); !testkit.Near(w.Report.LogRatio, want, 1e-12) {
		t.Errorf("%v is not %v", w.Report.LogRatio, want)
	}
}

func TestARatioThatIsNoNumberIsARejectionAndIsCounted(t *testing.T) {
	for result, want := range map[string]struct{ accepted, counted bool }{
		"at(normal()), log(-delta)": {false, true}, "at(sqrt(-gamma)), 0": {false, true}, "at(gamma / 0), 0": {false, true},
		"at(normal()), -inf": {false, false}, "at(normal()), inf": {true, false}, "here, 0": {false, false},
	} {
		w := afterOneStep(t, smallModel(t, "logistic"), "return "+result)
		if r := w.Report; r.Accepted != want.accepted || (script.NaNRatios.Of(w)[0] == 1) != want.counted || r.Failure != nil || math.IsNaN(w.F+floats.Sum(w.W)) {
			t.Errorf("%s: %+v", result, r)
		}
	}
}

func TestTheConstantsSayHowDeltaIsTuned(t *testing.T) {
	usesDelta := "\n" + inStep("return here, delta")
	for source, want := range map[string][3]float64{
		usesDelta: {0.55, 0, 0}, "TARGET = 1 / 4\nMAX_DELTA = pi / 2" + usesDelta: {0.25, 0, math.Pi / 2}, "MAX_DELTA = inf" + usesDelta: {0.55, 0, 0},
		"TARGET = None" + usesDelta: {0, 1, 0}, "TARGET = None\nMAX_DELTA = 0.1" + usesDelta: {0, 0.1, 0.1},
		inStep("return here, 0"): {0, 0, 0}, inStep("delta *= 2", "return here, delta"): {0.55, 0, 0},
	} {
		if d := testkit.Must(script.Compile(source))(t); [3]float64{d.Target, d.FixedDelta, d.MostDelta} != want {
			t.Errorf("%q has the target %v and %+v", source, d.Target, d.Tuning)
		}
	}
	if w := afterOneStep(t, smallModel(t, "logistic"), "return here, delta\nMAX_DELTA = 0.1"); w.Report.LogRatio != 0.1 {
		t.Errorf("δ is %v, above its cap", w.Report.LogRatio)
	}
}

func TestAStepAllocatesNothing(t *testing.T) {
	for _, example := range examples.Samplers {
		_, step := started(exampleNamed(t, example.Name), smallModel(t, "gaussian").NewEvaluator(nil))
		if allocations := testing.AllocsPerRun(100, step); allocations > 0 {
			t.Errorf("%s makes %v allocations", example.Name, allocations)
		}
	}
}
