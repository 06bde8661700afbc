package model_test

import (
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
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
		covariance := model.Covariance{Kernel: model.Kernels[1], Lengthscale: 1, Variance: 1}
		m := testkit.Must(model.New(model.Problem{Inputs: testkit.Line(0, 1, 3), Covariance: covariance, Family: family, Observations: o}, model.Decompose))(t)
		plain, fast := m.NewUnrotatedEvaluator(nil), m.NewEvaluator(nil)
		f := func(w []float64) float64 {
			lifted := make([]float64, m.N())
			plain.Lift([][]float64{lifted}, [][]float64{w})
			return valueOf(m.Likelihood)(lifted)
		}
		at, got := fast.NewPoint(), linalg.NewDense(m.Rank(), m.Rank())
		copy(at.W, x)
		fast.Gradients([]*model.Point{&at})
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
