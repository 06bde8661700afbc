package model

import (
	"slices"

	"gradlab/internal/linalg"
)

// Point is a position with what is known there.
type Point struct {
	// W is the position in eigen-coordinates, and X is U·W.
	W, X []float64
	// D is the gradient of f at X, and E is UᵀD.
	D, E []float64
	F    float64
}

// Clone returns a copy that shares no memory.
func (p Point) Clone() Point {
	return Point{slices.Clone(p.W), slices.Clone(p.X), slices.Clone(p.D), slices.Clone(p.E), p.F}
}

// Evaluator is a model as a sampler sees it: eigenvalues, products with U and a likelihood.
// Where the likelihood allows it, x is rotated so that U is the identity. Samplers work the same either way.
// It holds scratch space, so it serves one goroutine.
type Evaluator struct {
	Likelihood
	// Map is U.
	Map
	Model *Model
	Gamma []float64
	// N is the length of its x.
	N int
	// Yield is called within each long step. A sampler with a long loop of its own calls it too.
	Yield linalg.Yield

	// evaluateRows adds to point's F. It is bound once, so that a gradient allocates nothing.
	point        *Point
	evaluateRows func(top, bottom int)
	hessian      *hessianSpace
}

// NewEvaluator returns the fastest view of the model for sampling.
func (m *Model) NewEvaluator(yield linalg.Yield) *Evaluator {
	if m.rotated != nil {
		return m.newEvaluator(m.rotated, identity{}, m.Rank(), yield)
	}
	return m.NewUnrotatedEvaluator(yield)
}

// NewUnrotatedEvaluator returns a view whose x is the model's own.
func (m *Model) NewUnrotatedEvaluator(yield linalg.Yield) *Evaluator {
	likelihood, u := m.Likelihood, m.Prior.basis.newProducts(yield)
	if m.N() > longX {
		likelihood = yielding{likelihood, yield}
	}
	if m.Fields > 1 {
		u = &fieldProducts{one: u, fields: m.Fields}
	}
	return m.newEvaluator(likelihood, u, m.N(), yield)
}

func (m *Model) newEvaluator(likelihood Likelihood, u products, n int, yield linalg.Yield) *Evaluator {
	e := &Evaluator{Likelihood: likelihood, Model: m, Gamma: m.Gamma, N: n, Yield: yield}
	e.Map = Map{products: u, rowByRow: m.Family.RowByRow && !m.Plain}
	e.evaluateRows = func(top, bottom int) {
		e.point.F += e.Evaluate(top, e.point.X[top:bottom], e.point.D[top:bottom])
	}
	return e
}

// longX is the length of x from which evaluating f takes a good part of a millisecond.
const longX = 1 << 16

// yielding yields before each evaluation.
type yielding struct {
	Likelihood
	yield linalg.Yield
}

func (y yielding) Evaluate(first int, x, d []float64) float64 {
	y.yield.Now()
	return y.Likelihood.Evaluate(first, x, d)
}

// NewPoint returns a point at the origin, not yet evaluated.
func (e *Evaluator) NewPoint() Point {
	rank := len(e.Gamma)
	return Point{W: make([]float64, rank), X: make([]float64, e.N), D: make([]float64, e.N), E: make([]float64, rank)}
}

// Values sets X, F and D from W, with one product.
func (e *Evaluator) Values(p *Point) {
	e.LiftOne(p.X, p.W)
	p.F = e.Evaluate(0, p.X, p.D)
}

// Gradients sets X, F, D and E from W.
func (e *Evaluator) Gradients(p *Point) {
	e.point, p.F = p, 0
	e.Pass(p.X, p.W, p.E, p.D, e.evaluateRows)
}
