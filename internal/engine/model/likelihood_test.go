package model_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

// exampleOf has three rows, so that a Hessian shows whether they are coupled.
func exampleOf(family model.Family) (model.Observations, []float64) {
	o := model.Observations{Y: []float64{0, 1, 1}, Mean: 0.3, Parameters: map[string]float64{}, Exposure: []float64{0.5, 1, 2}, Offset: -0.4}
	for _, p := range family.Parameters {
		o.Parameters[p.Name] = 0.7 * p.Default
	}
	x := []float64{-1.2, 0.1, 2}
	if family.Response == model.ManyClasses {
		o.Classes, x = 2, append(x, 0.4, -0.8, 1)
	}
	return o, x
}

func valueOf(l model.Likelihood) func(x []float64) float64 {
	return func(x []float64) float64 { return l.Evaluate(0, x, make([]float64, len(x))) }
}

var secondDifferences = &fd.Settings{Formula: fd.Central, Step: 1e-4}

func TestEveryLikelihoodsDerivativesMatchFiniteDifferences(t *testing.T) {
	for _, family := range model.Families {
		o, x := exampleOf(family)
		l, gradient, curvature := family.New(o), make([]float64, len(x)), make([]float64, len(x))
		l.Evaluate(0, x, gradient)
		l.Curvature(curvature, x)
		if want := fd.Gradient(nil, valueOf(l), x, &fd.Settings{Formula: fd.Central}); !floats.EqualApprox(gradient, want, 1e-7) {
			t.Errorf("%s has the gradient %v, want %v", family.Name, gradient, want)
		}
		var hessian mat.SymDense
		fd.Hessian(&hessian, valueOf(l), x, secondDifferences)
		for i, h := range curvature {
			if want := -hessian.At(i, i); !floats.EqualApprox([]float64{h}, []float64{want}, 1e-5) {
				t.Errorf("%s has the curvature %v at x[%d], want %v", family.Name, h, i+1, want)
			}
		}
	}
}

func TestEveryLikelihoodCanDoWhatItDeclares(t *testing.T) {
	for _, family := range model.Families {
		if family.Response == 0 || family.Title == "" || family.Scale == "" || family.Expect == nil {
			t.Fatalf("%s leaves out part of its description", family.Name)
		}
		o, x := exampleOf(family)
		if family.RowByRow {
			l, whole, parts := family.New(o), make([]float64, 3), make([]float64, 3)
			f := l.Evaluate(0, x[:1], parts[:1]) + l.Evaluate(1, x[1:], parts[1:])
			if !testkit.Near(f, l.Evaluate(0, x, whole), 1e-12) || !floats.EqualApprox(parts, whole, 1e-12) {
				t.Errorf("%s differs when its rows are taken in blocks", family.Name)
			}
		}

		// Whichever paths the model takes for it, f in w must have the Hessian that the evaluator gives.
		covariance := model.NewCovariance(model.Term{Kernel: model.Kernels[1], Lengthscale: 1, Variance: 1})
		m := testkit.Must(model.New(model.Problem{Inputs: testkit.Line(0, 1, 3), Covariance: covariance, Family: family, Observations: o}, model.Decompose))(t)
		plain, fast := m.NewUnrotatedEvaluator(nil), m.NewEvaluator(nil)
		f := func(w []float64) float64 {
			lifted := make([]float64, m.N())
			plain.LiftOne(lifted, w)
			return valueOf(m.Likelihood)(lifted)
		}
		at, got := fast.NewPoint(), linalg.NewDense(m.Rank(), m.Rank())
		copy(at.W, x)
		fast.Gradients(&at)
		fast.Hessian(got, at.X)
		var want mat.SymDense
		fd.Hessian(&want, f, x, secondDifferences)
		for i := range m.Rank() {
			for j := i; j < m.Rank(); j++ {
				if !testkit.Near(got.Row(i)[j], -want.At(i, j), 1e-5) || !testkit.Near(at.F, f(x), 1e-10) {
					t.Errorf("%s has f = %v and −H[%d][%d] = %v, want %v and %v", family.Name, at.F, i, j, got.Row(i)[j], f(x), -want.At(i, j))
				}
			}
		}
	}
}

// A law is a distribution whose mean is the family's expected response, and whose logarithm differs from f by a constant.
func TestEveryLawIsTheDistributionOfItsLikelihood(t *testing.T) {
	const latent, draws = 0.6, 20000
	for _, family := range model.FamiliesWhere(func(f model.Family) bool { return f.Law != nil }) {
		o, _ := exampleOf(family)
		exposure, step, low := 1.0, 1.0, 0.0
		switch family.Response {
		case model.Measurements:
			step, low = 0.01, -300
		case model.Counts, model.Successes:
			exposure = 7
		}
		high := map[model.ResponseKind]float64{model.TwoClasses: 1, model.Successes: exposure, model.Counts: 300, model.Measurements: 300}[family.Response]
		law, total, mean, below := family.Law(o), 0.0, 0.0, 0.0
		expected := [][]float64{{latent}}
		family.Expect(o, expected)
		cut := exposure*expected[0][0] + 0.255
		for y := low; y <= high; y += step {
			p := step * math.Exp(law.LogDensity(y, latent, exposure))
			if total, mean = total+p, mean+p*y; y < cut {
				below += p
			}
		}
		source, share := random.New(1, family.Name, 0), 0.0
		for range draws {
			if law.Draw(latent, exposure, &source) < cut {
				share += 1.0 / draws
			}
		}
		if !testkit.Near(total, 1.0, 1e-5) || !testkit.Near(mean, exposure*expected[0][0], 1e-4) || !testkit.Near(share, below, 4.5*math.Sqrt(below*(1-below)/draws)) {
			t.Errorf("%s has the total %v and the mean %v; %v of its draws are below %v, want %v", family.Name, total, mean, share, cut, below)
		}

		// Where a parameter is learnt, f must follow it too.
		other, y := o, min(3, high)
		other.Y, other.Exposure, other.Parameters = []float64{y}, []float64{exposure}, map[string]float64{}
		o.Y, o.Exposure = other.Y, other.Exposure
		for name, value := range o.Parameters {
			other.Parameters[name] = 2500 * value
		}
		got := valueOf(family.New(o))([]float64{1.1}) - valueOf(family.New(other))([]float64{-2})
		if want := law.LogDensity(y, 1.1+o.Mean, exposure) - family.Law(other).LogDensity(y, -2+o.Mean, exposure); !testkit.Near(got, want, 1e-10) {
			t.Errorf("%s: f changes by %v, and the law by %v", family.Name, got, want)
		}
	}
}

func TestTheWideFamiliesHaveThePlainOnesAsTheirLimits(t *testing.T) {
	for _, family := range model.FamiliesWhere(func(f model.Family) bool { return f.Widens != "" }) {
		for _, huge := range []float64{1e7, 1e40} {
			o, _ := exampleOf(family)
			o.Parameters["size"], o.Parameters["df"] = huge, huge
			if got, want := family.Law(o).LogDensity(3, 1, 2), model.FamilyNamed(family.Widens).Law(o).LogDensity(3, 1, 2); !testkit.Near(got, want, 1e-5) {
				t.Errorf("%s at %g gives %v, and %s %v", family.Name, huge, got, family.Widens, want)
			}
		}
	}
}

func TestEachKindOfResponseHasOneDefaultFamily(t *testing.T) {
	for _, family := range model.Families {
		defaults := model.FamiliesWhere(func(f model.Family) bool { return f.Response == family.Response && f.Default })
		if len(defaults) != 1 || defaults[0].Name != model.DefaultFamily(family.Response).Name {
			t.Errorf("the kind of %s has %d default families", family.Name, len(defaults))
		}
	}
}
