package engine_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// learners lists every sampler of θ, and the joint one with each refinement.
func learners() []plan.SamplerSpec {
	entries := []plan.SamplerSpec{
		{Name: "agrad-z-joint", Label: "langevin", Settings: map[string]any{"theta_proposal": "langevin"}},
		{Name: "agrad-z-joint", Label: "three steps", Settings: map[string]any{"latent_steps": 3.0}},
	}
	for _, d := range sampler.All {
		if d.MovesTheta {
			entries = append(entries, plan.SamplerSpec{Name: d.Name})
		}
	}
	return entries
}

func thetaDraws(e *engine.Entry) (columns [][]float64) {
	hyper := afterBurnIn(e, 0).Columns.Transposed()
	for c := range hyper.Rows {
		columns = append(columns, hyper.Row(c))
	}
	return columns
}

// marginalLikelihood is log N(y | 0, C(θ) + jitter + noise), by gonum alone.
func marginalLikelihood(data *datasets.Dataset, theta model.Theta, noise float64) float64 {
	s, n := data.Column(0), len(data.Y)
	k := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			k.SetSym(i, j, math.Exp(theta[1]-(s[i]-s[j])*(s[i]-s[j])/(2*math.Exp(theta[0]))))
		}
		k.SetSym(i, i, k.At(i, i)+1e-8+noise)
	}
	normal, _ := distmv.NewNormal(make([]float64, n), k, nil)
	return normal.LogProb(data.Y)
}

var smallRegression = datasets.Info{
	Model:       datasets.Model{Likelihood: "gaussian", Parameters: map[string]float64{"noise": 0.5}, Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 1}}},
	RunDefaults: datasets.RunDefaults{BurnIn: 3000},
}

const smallRows = "0,2.4 1,1.1 2.2,-2.6 3,-1.9 4.5,2.8"

func TestEveryLearnerRecoversThetaByQuadrature(t *testing.T) {
	testkit.Long(t)
	data, prior := dataOf(t, smallRegression, smallRows), &plan.ThetaPriorSpec{Mean: []float64{-0.5, 0.2}, SD: []float64{0.8, 1.1}}
	var grid [2][]float64
	var weights []float64
	for a := -6.0; a < 6; a += 0.1 {
		for b := -6.0; b < 6; b += 0.1 {
			theta := model.Theta{prior.Mean[0] + prior.SD[0]*a, prior.Mean[1] + prior.SD[1]*b}
			grid[0], grid[1] = append(grid[0], theta[0]), append(grid[1], theta[1])
			weights = append(weights, math.Exp(marginalLikelihood(data, theta, data.Parameters["noise"])-(a*a+b*b)/2))
		}
	}
	for _, e := range build(t, plan.Spec{Samplers: learners(), Draws: new(120000), Model: plan.ModelSpec{ThetaPrior: prior, Parameters: data.Parameters}}, data).Entries {
		t.Run(e.Label, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, e.Label, e.Sampler.Name, "langevin")
			t.Parallel()
			columns := thetaDraws(e)
			for j, h := range e.Hyperparameters {
				mean, variance := stat.PopMeanVariance(grid[j], weights)
				checkMoments(t, h.Name, columns[j], mean, variance, 1000)
			}
		})
	}
}

// With one row, the classes are exchangeable, so the label says nothing of the unobserved classes' lengthscales.
// The variances follow from the chance that the observed class comes out on top, here by quadrature for two classes.
func TestEveryLearnerRecoversThetaOfEachField(t *testing.T) {
	testkit.Long(t)
	data := dataOf(t, datasets.Info{
		Model:       datasets.Model{Likelihood: "logistic", Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: 1}}},
		RunDefaults: datasets.RunDefaults{BurnIn: 2000},
	}, "0,1 0,1 0,1 0,1 0,1 0,1")
	data.Likelihood, data.Classes = "softmax", []string{"a", "b"}
	var grid, weights []float64
	for a := -5.0; a < 5; a += 0.2 {
		for b := -5.0; b < 5; b += 0.2 {
			chance := 0.0
			for z := -6.0; z < 6; z += 0.05 {
				chance += math.Exp(-z*z/2) * math.Pow(1+math.Exp(-z*math.Sqrt(math.Exp(a)+math.Exp(b))), -6)
			}
			grid, weights = append(grid, a), append(weights, chance*math.Exp(-(a*a+b*b)/2))
		}
	}
	mean, variance := stat.PopMeanVariance(grid, weights)
	for _, e := range build(t, plan.Spec{Samplers: learners(), Draws: new(40000)}, data).Entries {
		t.Run(e.Label, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, e.Label, e.Sampler.Name) // a sampler with other settings has a label of its own
			t.Parallel()
			columns := thetaDraws(e)
			for field := range 2 {
				checkMoments(t, fmt.Sprint("log ℓ² of field ", field), columns[e.ColumnOf("log_lengthscale2", field)], 0, 1, 500)
				checkMoments(t, fmt.Sprint("log σ² of field ", field), columns[e.ColumnOf("log_variance", field)], mean, variance, 500)
			}
		})
	}
}

func TestTheLangevinDriftIsTheGradient(t *testing.T) {
	data, theta := dataOf(t, smallRegression, smallRows), model.Theta{0.3, -0.4}
	factors := build(t, plan.Spec{Samplers: one("mgrad")}, data).Model.NewFactors(nil).At(theta, 0.7)
	factors.Both()
	for range 2 { // the second uses the cached traces
		for j, got := range factors.Gradient(data.Y) {
			above, below := slices.Clone(theta), slices.Clone(theta)
			above[j], below[j] = theta[j]+1e-5, theta[j]-1e-5
			if want := (marginalLikelihood(data, above, 0.7) - marginalLikelihood(data, below, 0.7)) / 2e-5; !testkit.Near(got, want, 1e-6) {
				t.Errorf("element %d is %v, want %v", j, got, want)
			}
		}
	}
}

func TestAThetaThatCannotBeFactorisedIsARejection(t *testing.T) {
	data := dataOf(t, smallRegression, "0,1 0,2 0,1 1e-9,0 1,3")
	// This prior drags the variance up until the jitter is lost in rounding.
	p := build(t, plan.Spec{Samplers: learners(), Draws: new(200), Model: plan.ModelSpec{
		ThetaPrior: &plan.ThetaPriorSpec{Mean: []float64{0, 200}, SD: []float64{1, 0.1}},
	}}, data)
	if _, ok := p.Model.NewFactors(nil).At(model.Theta{0, 800}, 0).Prior(); ok {
		t.Fatal("an overflowing covariance was factorised")
	}
	for _, e := range p.Entries {
		columns := thetaDraws(e)
		last := model.Theta{columns[0][199], columns[1][199]}
		if _, ok := p.Model.NewFactors(nil).At(last, 0).Prior(); !ok {
			t.Errorf("%s ended at %v, which has no factor", e.Label, last)
		}
	}
}
