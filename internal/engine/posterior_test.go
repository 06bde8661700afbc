package engine_test

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/cache"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine"
	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func dataOf(t *testing.T, info datasets.Info, rows string) *datasets.Dataset {
	info.Name, info.Inputs = "test", 1
	read := testkit.Must(table.Read(strings.NewReader("s,y\n"+strings.ReplaceAll(rows, " ", "\n")), table.Options{}))(t)
	return testkit.Must(intake.WithSettings(info, read))(t)
}

func build(t *testing.T, spec plan.Spec, data *datasets.Dataset) *plan.Plan {
	t.Helper()
	return testkit.Must(testkit.Must(plan.Check(spec, data))(t).Build(model.Decompose))(t)
}

func one(name string) []plan.SamplerSpec { return []plan.SamplerSpec{{Name: name}} }

func fixedTheta() []sampler.Definition {
	return slices.DeleteFunc(slices.Clone(sampler.All), func(d sampler.Definition) bool { return d.MovesTheta })
}

// factorises says whether a sampler keeps Cholesky factors. nuts needs much memory too, but only for its tree.
func factorises(d sampler.Definition) bool { return d.Memory != nil && d.Name != "nuts" }

// afterBurnIn returns the draws of one of an entry's chains.
func afterBurnIn(e *engine.Entry, index int) engine.Segment {
	stepper := e.NewStepper()
	tuned, _ := stepper.Advance(e.NewChain(index), e.BurnIn)
	_, segment := stepper.Advance(tuned, e.Draws)
	return segment
}

// sample returns a chain's draws of each xᵢ.
func sample(e *engine.Entry) (components [][]float64) {
	segment := afterBurnIn(e, 0)
	for i := range e.Model.N() {
		x := make([]float64, e.Draws)
		for k := range x {
			row := segment.Draws.Row(k)
			if e.KeepsW() {
				x[k] = linalg.Dot(row, e.Model.Row(i)) + e.Model.Observations.Mean
			} else {
				x[k] = row[i] + e.Model.Observations.Mean
			}
		}
		components = append(components, x)
	}
	return components
}

// checkMoments allows 4.5 Monte Carlo standard errors, which a thousand comparisons pass by chance 99 times in 100.
func checkMoments(t *testing.T, name string, x []float64, mean, variance, leastESS float64) {
	t.Helper()
	squares := make([]float64, len(x))
	for k, v := range x {
		squares[k] = (v - mean) * (v - mean)
	}
	var workspace diag.Workspace
	for moment, series := range [][]float64{x, squares} {
		got, sd := stat.MeanStdDev(series, nil)
		want, ess := []float64{mean, variance}[moment], workspace.Geyer(series)
		if !(ess >= leastESS) || !testkit.Near(got, want, 4.5*sd/math.Sqrt(ess)) {
			t.Errorf("%s of %s is %.5f ± %.5f at ESS %.0f, want %.5f", []string{"mean", "variance"}[moment], name, got, sd/math.Sqrt(ess), ess, want)
		}
	}
}

func TestEverySamplerRecoversTheExactRegression(t *testing.T) {
	testkit.Long(t)
	settings := datasets.Info{
		Model:       datasets.Model{Likelihood: "gaussian", Parameters: map[string]float64{"noise": 0.4}, Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 0.6, Variance: 1.5}}},
		RunDefaults: datasets.RunDefaults{BurnIn: 3000},
	}
	cases := map[string]string{
		"distinct rows": "0,1.2 0.7,0.1 1.5,-1.4 2.1,0.3 3,2",
		"repeated rows": "0,1.2 0,0.6 1,-1.4 1,-0.2 1,-1 2.2,2",
	}
	for _, d := range fixedTheta() {
		for name, rows := range cases {
			for _, plain := range []bool{false, true} {
				t.Run(fmt.Sprintf("%s/%s/plain=%v", d.Name, name, plain), func(t *testing.T) {
					testkit.SkipUnlessChosen(t, fmt.Sprint(name, "/", plain), "distinct rows/false", "repeated rows/true")
					t.Parallel()
					p := build(t, plan.Spec{Samplers: one(d.Name), Draws: new(80000), Model: plan.ModelSpec{PriorMean: new(0.5)}}, dataOf(t, settings, rows))
					problem, e := p.Model.Problem, p.Entries[0]
					problem.Plain = plain
					e.Model = testkit.Must(model.New(problem, model.Decompose))(t)
					mean, variance := testkit.ExactRegression(t, problem, 1)
					components := sample(e)
					for i, x := range components {
						checkMoments(t, fmt.Sprintf("x[%d]", i+1), x, mean[i], variance[i], 1000)
					}
					if name == "repeated rows" && !testkit.Near(components[0][77], components[1][77], 1e-9) {
						t.Errorf("equal rows got %v and %v", components[0][77], components[1][77])
					}
				})
			}
		}
	}
}

func TestEverySamplerRecoversOneRowByQuadrature(t *testing.T) {
	testkit.Long(t)
	logLikelihoods := map[string]func(x float64) float64{
		"logistic": func(x float64) float64 { return x - math.Log1p(math.Exp(x)) },
		"poisson":  func(x float64) float64 { return x - math.Exp(x) },
	}
	for likelihood, f := range logLikelihoods {
		var grid, weights []float64
		for x := -15.0; x < 15; x += 0.01 {
			grid, weights = append(grid, x), append(weights, math.Exp(f(x)-x*x/4))
		}
		mean, variance := stat.PopMeanVariance(grid, weights)
		data := dataOf(t, datasets.Info{
			Model:       datasets.Model{Likelihood: likelihood, Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 2}}},
			RunDefaults: datasets.RunDefaults{BurnIn: 2000},
		}, "0,1")
		data.Exposure = []float64{1}
		for _, d := range fixedTheta() {
			p := build(t, plan.Spec{Samplers: one(d.Name), Draws: new(40000)}, data)
			checkMoments(t, d.Name+" on "+likelihood, sample(p.Entries[0])[0], mean, variance, 1000)
		}
	}
}

// path advances a chain in the given cuts, passing each state through gob.
func path(t *testing.T, chain engine.Chain, stepper func() *engine.Stepper, cuts ...int) (last engine.Chain, draws []float64) {
	for _, k := range cuts {
		next, segment := stepper().Advance(chain, k)
		for row := range k {
			draws = append(draws, segment.Draws.Row(row)...)
		}
		var stored bytes.Buffer
		testkit.Must(0, gob.NewEncoder(&stored).Encode(next))(t)
		chain = engine.Chain{}
		testkit.Must(0, gob.NewDecoder(&stored).Decode(&chain))(t)
	}
	chain.Seconds, chain.BurnInSeconds, chain.Blur = 0, 0, 0
	return chain, draws
}

func TestDrawsDoNotDependOnSegmentsOrSteppers(t *testing.T) {
	testkit.Long(t)
	for _, dataset := range []string{"regression-1", "ripley", "heart", "cox-32", "mnist-small"} {
		t.Run(dataset, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, dataset, "regression-1", "ripley")
			data, priors := testkit.Must(datasets.Load(dataset))(t), cache.New[*model.Prior](1<<30)
			decompose := func(r model.Request) (*model.Prior, error) {
				return priors.Get(r.Key(), func() (*model.Prior, error) { return model.Decompose(r) })
			}
			for _, d := range sampler.All {
				t.Run(d.Name, func(t *testing.T) {
					if factorises(d) && dataset != "ripley" && (dataset != "mnist-small" || !d.MovesTheta) {
						t.Skip("it is too slow here, and ripley covers it")
					}
					draft := testkit.Must(plan.Check(plan.Spec{Samplers: one(d.Name), BurnIn: new(25), Draws: new(8)}, data))(t)
					checkSegmentsAndSteppers(t, testkit.Must(draft.Build(decompose))(t).Entries[0])
				})
			}
		})
	}
}

// checkSegmentsAndSteppers takes an entry of 33 iterations.
func checkSegmentsAndSteppers(t *testing.T, e *engine.Entry) {
	whole, want := path(t, e.NewChain(3), e.NewStepper, 33)
	shared, other := e.NewStepper(), e.NewChain(2)
	afterAnotherChain := func() *engine.Stepper {
		other, _ = shared.Advance(other, 2)
		return shared
	}
	for name, stepper := range map[string]func() *engine.Stepper{"new steppers": e.NewStepper, "another chain's stepper": afterAnotherChain} {
		if state, got := path(t, e.NewChain(3), stepper, 1, 7, 17, 8); !slices.Equal(got, want) || !reflect.DeepEqual(state, whole) {
			t.Errorf("the chain differs when cut up, on %s", name)
		}
	}
	if e.NewChain(2).Random == e.NewChain(3).Random {
		t.Error("two chains share a stream")
	}
}

func TestAdvanceLeavesItsInputAloneAndFreezesDelta(t *testing.T) {
	data := testkit.Must(datasets.Load("motorcycle"))(t)
	for _, d := range sampler.All {
		e := build(t, plan.Spec{Samplers: one(d.Name), BurnIn: new(50)}, data).Entries[0]
		stepper := e.NewStepper()
		tuned, _ := stepper.Advance(e.NewChain(0), 50)
		first, _ := stepper.Advance(tuned, 40)
		again, segment := stepper.Advance(tuned, 40)
		first.Seconds, first.Blur = again.Seconds, again.Blur
		if !reflect.DeepEqual(first, again) {
			t.Errorf("%s: a retried segment gave another state", d.Name)
		}
		if deltas := segment.Delta; slices.Min(deltas) != tuned.Learnt.Delta || slices.Max(deltas) != tuned.Learnt.Delta {
			t.Errorf("%s: δ moved after burn-in", d.Name)
		}
	}
}
