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
	Model *Model
	Gamma []float64
	// N is the length of its x.
	N int
	// Yield is called within each long step. A sampler with a long loop of its own calls it too.
	Yield linalg.Yield

	products products
	// These lists of one, and evaluateRows, which adds to point's F, are kept so that a step allocates nothing.
	ws, xs, ds, es [1][]float64
	point          *Point
	evaluateRows   func(top, bottom int)
	hessian        *hessianSpace
}

// NewEvaluator returns the fastest view of the model for sampling.
func (m *Model) NewEvaluator(yield linalg.Yield) *Evaluator {
	if m.rotated != nil {
		return &Evaluator{Likelihood: m.rotated, Model: m, Gamma: m.Gamma, N: m.Rank(), Yield: yield, products: identity{}}
	}
	return m.NewUnrotatedEvaluator(yield)
}

// NewUnrotatedEvaluator returns a view whose x is the model's own.
func (m *Model) NewUnrotatedEvaluator(yield linalg.Yield) *Evaluator {
	e := &Evaluator{Likelihood: m.Likelihood, Model: m, Gamma: m.Gamma, N: m.N(), Yield: yield, products: m.Prior.basis.newProducts(yield)}
	if m.N() > longX {
		e.Likelihood = yielding{m.Likelihood, yield}
	}
	if m.Fields > 1 {
		e.products = &fieldProducts{one: e.products, fields: m.Fields}
	}
	e.evaluateRows = func(top, bottom int) {
		p := e.point
		p.F += e.Evaluate(top, p.X[top:bottom], p.D[top:bottom])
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

// Lift sets each x to U w, in one pass over U.
func (e *Evaluator) Lift(xs, ws [][]float64) { e.products.lift(xs, ws) }

// LiftOne sets x to U w.
func (e *Evaluator) LiftOne(x, w []float64) {
	e.xs[0], e.ws[0] = x, w
	e.Lift(e.xs[:], e.ws[:])
}

// Project sets each e to Uᵀd, in one pass over U.
func (e *Evaluator) Project(es, ds [][]float64) { e.products.project(es, ds) }

// ProjectOne sets dst to Uᵀd.
func (e *Evaluator) ProjectOne(dst, d []float64) {
	e.es[0], e.ds[0] = dst, d
	e.Project(e.es[:], e.ds[:])
}

// Values sets X, F and D from W, with one product.
func (e *Evaluator) Values(p *Point) {
	e.LiftOne(p.X, p.W)
	p.F = e.Evaluate(0, p.X, p.D)
}

// Gradients sets X, F, D and E from W.
func (e *Evaluator) Gradients(p *Point) {
	fused, ok := e.products.(fusedProducts)
	if !ok || !e.Model.Family.RowByRow || e.Model.Plain {
		e.Values(p)
		e.ProjectOne(p.E, p.D)
		return
	}
	e.point, p.F = p, 0
	e.xs[0], e.ws[0], e.es[0], e.ds[0] = p.X, p.W, p.E, p.D
	fused.liftAndProject(e.xs[:], e.ws[:], e.es[:], e.ds[:], e.evaluateRows)
}
