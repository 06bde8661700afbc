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

// sample returns a chain's draws of each xᵢ.
func sample(e *engine.Entry) (components [][]float64) {
	stepper := e.NewStepper()
	chains, _ := stepper.Advance([]engine.Chain{e.NewChain(0)}, e.BurnIn)
	_, segments := stepper.Advance(chains, e.Draws)
	for i := range e.Model.N() {
		x := make([]float64, e.Draws)
		for k := range x {
			row := segments[0].Draws.Row(k)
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

// path advances chains in the given cuts, passing each state through gob to a new stepper.
func path(t *testing.T, e *engine.Entry, indices, cuts []int) (last engine.Chain, draws []float64) {
	var chains []engine.Chain
	for _, index := range indices {
		chains = append(chains, e.NewChain(index))
	}
	for _, k := range cuts {
		next, segments := e.NewStepper().Advance(chains, k)
		for row := range k {
			draws = append(draws, segments[len(next)-1].Draws.Row(row)...)
		}
		var stored bytes.Buffer
		testkit.Must(0, gob.NewEncoder(&stored).Encode(next))(t)
		chains = nil
		testkit.Must(0, gob.NewDecoder(&stored).Decode(&chains))(t)
	}
	last = chains[len(chains)-1]
	last.Seconds, last.BurnInSeconds = 0, 0
	return last, draws
}

func TestDrawsDoNotDependOnSegmentsOrCompany(t *testing.T) {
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
					checkSegmentsAndCompany(t, testkit.Must(draft.Build(decompose))(t).Entries[0])
				})
			}
		})
	}
}

// checkSegmentsAndCompany takes an entry of 33 iterations.
func checkSegmentsAndCompany(t *testing.T, e *engine.Entry) {
	alone, want := path(t, e, []int{3}, []int{33})
	for _, company := range [][]int{{0, 1, 3}, {0, 1, 2, 3}} {
		if state, got := path(t, e, company, []int{1, 7, 17, 8}); !slices.Equal(got, want) || !reflect.DeepEqual(state, alone) {
			t.Errorf("the chain differs when cut up, among chains %v", company)
		}
	}
	if other, _ := path(t, e, []int{2}, []int{33}); other.Random == alone.Random {
		t.Error("two chains share a stream")
	}
}

func TestAdvanceLeavesItsInputAloneAndFreezesDelta(t *testing.T) {
	data := testkit.Must(datasets.Load("motorcycle"))(t)
	for _, d := range sampler.All {
		e := build(t, plan.Spec{Samplers: one(d.Name), BurnIn: new(50)}, data).Entries[0]
		stepper := e.NewStepper()
		tuned, _ := stepper.Advance([]engine.Chain{e.NewChain(0)}, 50)
		first, _ := stepper.Advance(tuned, 40)
		again, segments := stepper.Advance(tuned, 40)
		first[0].Seconds = again[0].Seconds
		if !reflect.DeepEqual(first, again) {
			t.Errorf("%s: a retried segment gave another state", d.Name)
		}
		if deltas := segments[0].Delta; slices.Min(deltas) != tuned[0].Learnt.Delta || slices.Max(deltas) != tuned[0].Learnt.Delta {
			t.Errorf("%s: δ moved after burn-in", d.Name)
		}
	}
}
