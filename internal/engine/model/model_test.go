package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func builtIn(t *testing.T, name string) *model.Model {
	spec := plan.Spec{Dataset: name, Samplers: []plan.SamplerSpec{{Name: "mgrad"}}}
	return testkit.Must(testkit.Must(plan.Check(spec, nil))(t).Build(model.Decompose))(t).Model
}

// priorError is the largest difference between an entry of U diag(γ) Uᵀ and of C, over the prior's variance.
func priorError(m *model.Model) (worst float64) {
	u, scaled := linalg.NewDense(m.N(), m.Rank()), linalg.NewDense(m.N(), m.Rank())
	for i := range m.N() {
		copy(u.Row(i), m.Row(i))
		floats.MulTo(scaled.Row(i), m.Row(i), m.Gamma)
	}
	difference := m.Covariance.Matrix(m.Inputs, nil)
	linalg.Gemm(difference, scaled, u, linalg.Product{TransposeB: true, Subtract: true})
	for i := range m.N() {
		worst = max(worst, floats.Norm(difference.Row(i), math.Inf(1)), 0*floats.Sum(difference.Row(i)))
	}
	return worst / m.Covariance.Terms[0].Variance
}

func TestFastPathsMatchThePlainDenseOne(t *testing.T) {
	testkit.Long(t)
	for _, c := range []struct {
		dataset, structure string
		single             bool
		tolerance          float64
	}{
		{"regression-0.01", "low-rank", false, 1e-8},
		{"ripley", "dense", true, 2e-7},
		{"heart", "dense", true, 2e-7},
		{"german", "dense", true, 2e-7},
		{"cox-32", "grid", true, 2e-7},
	} {
		t.Run(c.dataset, func(t *testing.T) {
			fast := builtIn(t, c.dataset)
			if fast.Prior.Structure != c.structure || fast.Prior.Single != c.single {
				t.Fatalf("the prior is %s, single = %v", fast.Prior.Structure, fast.Prior.Single)
			}
			problem := fast.Problem
			problem.Plain = true
			plain := testkit.Must(model.New(problem, model.Decompose))(t)
			worst := priorError(fast)
			if !(worst < c.tolerance) || fast.Rank() != plain.Rank() {
				t.Errorf("C is off by %g of the variance, at rank %d against %d", worst, fast.Rank(), plain.Rank())
			}

			// Eigenvectors are not unique, so the two are compared at the same x, through C·d = U γ e.
			rng, evaluator, space := rand.New(rand.NewPCG(1, 1)), fast.NewEvaluator(nil), fast.NewUnrotatedEvaluator(nil)
			reference := plain.NewEvaluator(nil)
			p, q, x := evaluator.NewPoint(), reference.NewPoint(), make([]float64, fast.N())
			for i, gamma := range fast.Gamma {
				p.W[i] = math.Sqrt(gamma) * rng.NormFloat64()
			}
			evaluator.Gradients(&p)
			space.LiftOne(x, p.W)
			reference.ProjectOne(q.W, x)
			reference.Gradients(&q)
			floats.Mul(p.E, fast.Gamma)
			floats.Mul(q.E, plain.Gamma)
			space.LiftOne(x, p.E)
			reference.LiftOne(q.X, q.E)
			relative := floats.Distance(x, q.X, 2) / floats.Norm(q.X, 2)
			if !testkit.Near(p.F, q.F, 1e-4) || !(relative < 10*c.tolerance) {
				t.Errorf("f is %v against %v, and the gradients differ by %g", p.F, q.F, relative)
			}
			t.Logf("C differs by %.1e of the variance, f by %.1e, C·∇f by %.1e", worst, math.Abs(p.F-q.F), relative)
		})
	}
}

func TestGridsInAnyOrderAndNearGrids(t *testing.T) {
	for _, side := range []int{4, 5, 6, 10} {
		for _, kernel := range model.KernelsForTests {
			for _, nudge := range []float64{0, 1e-6} {
				inputs := linalg.NewDense(side*side, 2)
				for row, cell := range rand.New(rand.NewPCG(1, 2)).Perm(inputs.Rows) {
					copy(inputs.Row(row), []float64{3 + float64(cell/side)/7, float64(cell%side)/7 - 1})
				}
				inputs.Row(2)[1] += nudge
				m := testkit.Must(model.New(model.Problem{
					Inputs: inputs, Covariance: model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 3, Variance: 2}),
					Family: model.Families[0], Observations: model.Observations{Y: make([]float64, inputs.Rows), Parameters: map[string]float64{"noise": 1}},
				}, model.Decompose))(t)
				if isGrid := m.Prior.Structure == "grid"; isGrid != (side%2 == 0 && nudge == 0 && kernel.Isotropic()) || !(priorError(m) < 1e-8) {
					t.Errorf("side %d, %s, nudge %g: %s, off by %g", side, kernel.Name, nudge, m.Prior.Structure, priorError(m))
				}
			}
		}
	}
}

func TestASharpLikelihoodKeepsSmallDirectionsAndFullPrecision(t *testing.T) {
	blunt := builtIn(t, "regression-1")
	problem := blunt.Problem
	problem.Observations.Parameters = map[string]float64{"noise": 1e-8}
	if sharp := testkit.Must(model.New(problem, model.Decompose))(t); blunt.Rank() != 26 || slices.Min(sharp.Gamma) > 1e-9 {
		t.Errorf("rank %d, and the sharp model stops at γ = %g", blunt.Rank(), slices.Min(sharp.Gamma))
	}
	problem = builtIn(t, "cox-32").Problem
	problem.Observations.Y = append([]float64{1e6}, problem.Observations.Y[1:]...)
	if testkit.Must(model.New(problem, model.Decompose))(t).Prior.Single {
		t.Error("a count of a million is sampled in float32")
	}
}
