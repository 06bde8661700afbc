package engine_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// countedLikelihood counts the calls that reach the last row, since a fused product goes through the rows in blocks.
type countedLikelihood struct {
	model.Likelihood
	rows  int
	calls *int
}

func (c countedLikelihood) Evaluate(first int, x, d []float64) float64 {
	if first+len(x) == c.rows {
		*c.calls++
	}
	return c.Likelihood.Evaluate(first, x, d)
}

func workOf(e *engine.Entry) sampler.Work {
	chain, _ := e.NewStepper().Advance(e.NewChain(0), e.Iterations())
	return chain.Work
}

func TestEverySamplerCountsEachEvaluation(t *testing.T) {
	data := dataOf(t, datasets.Info{
		Model:       datasets.Model{Likelihood: "logistic", Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 2}}},
		RunDefaults: datasets.RunDefaults{BurnIn: 60},
	}, "0,1 1,0 2,1 3,1")
	entries := learners()
	for _, d := range fixedTheta() {
		entries = append(entries, plan.SamplerSpec{Name: d.Name})
	}
	for _, entry := range entries {
		e := build(t, plan.Spec{Samplers: []plan.SamplerSpec{entry}, Draws: new(40)}, data).Entries[0]
		counted, calls := *e.Model, 0
		counted.Likelihood = countedLikelihood{counted.Likelihood, len(data.Y), &calls}
		e.Model = &counted
		if work := workOf(e); work.Evaluations != calls || (work.Products == 0) != e.LearnsTheta() {
			t.Errorf("%s made %d evaluations, and counted %+v", e.Label, calls, work)
		}
	}
}

// A regression's fast path makes no product at all. The counts are for the start and 100 iterations at one δ.
func TestWorkIsWhatTheAlgorithmCallsFor(t *testing.T) {
	const rank = 5
	data := dataOf(t, smallRegression, smallRows)
	for _, c := range []struct {
		entry plan.SamplerSpec
		want  [3]int
	}{
		{plan.SamplerSpec{Name: "mgrad"}, [3]int{202, 0, 101}},
		{plan.SamplerSpec{Name: "agrad-z"}, [3]int{201, 0, 101}},
		{plan.SamplerSpec{Name: "pcn"}, [3]int{101, 0, 101}},
		{plan.SamplerSpec{Name: "mgrad2"}, [3]int{101 * (2 + rank), 202, 101}},
		{plan.SamplerSpec{Name: "agrad-u2"}, [3]int{101 * (2 + rank), 101, 101}},
		{plan.SamplerSpec{Name: "pcnl-gibbs"}, [3]int{0, 101, 101}},
		{plan.SamplerSpec{Name: "agrad-z-joint"}, [3]int{0, 202, 201}},
		{plan.SamplerSpec{Name: "agrad-z-joint", Settings: map[string]any{"theta_proposal": "langevin", "latent_steps": 3.0}}, [3]int{0, 404, 401}},
	} {
		c.entry.Delta = new(0.3)
		got := workOf(build(t, plan.Spec{Samplers: []plan.SamplerSpec{c.entry}, BurnIn: new(30), Draws: new(70)}, data).Entries[0])
		if [3]int{got.Products, got.Factorisations, got.Evaluations} != c.want {
			t.Errorf("%s counts %+v, want %v", c.entry.Name, got, c.want)
		}
	}

	e := build(t, plan.Spec{Samplers: []plan.SamplerSpec{{Name: "agrad-z-gibbs", Delta: new(0.3)}}, BurnIn: new(0), Draws: new(100)}, data).Entries[0]
	moves := len(slices.Compact(append([]float64{e.Options.ThetaStart[0]}, thetaDraws(e)[0][:99]...))) - 1
	if got := workOf(e).Factorisations; moves == 0 || got != 102+moves {
		t.Errorf("agrad-z-gibbs counts %d factorisations, and θ moved %d times", got, moves)
	}
}

func TestEverySamplerCanStartFromThePrior(t *testing.T) {
	const chains = 2000
	settings := smallRegression
	settings.Terms = slices.Clone(settings.Terms)
	settings.Terms[0].Variance = 4
	for _, d := range sampler.All {
		e := build(t, plan.Spec{Samplers: one(d.Name), Start: plan.StartPrior}, dataOf(t, settings, smallRows)).Entries[0]
		stepper, standardised := e.NewStepper(), map[string][]float64{}
		for index := range chains {
			at, _ := stepper.Advance(e.NewChain(index), 0)
			if e.LearnsTheta() {
				standardised["x"] = append(standardised["x"], at.Position.X[2]/math.Exp(at.Theta[1]/2))
				standardised["θ"] = append(standardised["θ"], at.Theta[0])
			}
			for k, w := range at.Position.W {
				standardised[fmt.Sprint("w", k)] = append(standardised[fmt.Sprint("w", k)], w/math.Sqrt(e.Model.Gamma[k]))
			}
		}
		for name, values := range standardised {
			if mean, variance := stat.MeanVariance(values, nil); !testkit.Near(mean, 0.0, 4.5/math.Sqrt(chains)) || !testkit.Near(variance, 1.0, 4.5*math.Sqrt(2.0/chains)) {
				t.Errorf("%s starts %s with mean %.3f and variance %.3f, in the prior's units", d.Name, name, mean, variance)
			}
		}
	}
}
