package model

import "slices"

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

// Target is a model as a sampler sees it: eigenvalues, products with U and a likelihood.
// Its x is the model's own, or, where that makes U the identity, a rotation of it; no sampler can tell which.
// It holds scratch space, so it serves one goroutine.
type Target struct {
	Likelihood
	Model *Model
	Gamma []float64
	// N is the length of its x.
	N int

	products       products
	ws, xs, ds, es [][]float64
	points         []*Point
	evaluateRows   func(top, bottom int)
	hessian        *hessianSpace
}

// NewTarget returns the fastest view of the model for sampling.
func (m *Model) NewTarget() *Target {
	if m.rotated != nil {
		return &Target{Likelihood: m.rotated, Model: m, Gamma: m.Gamma, N: m.Rank(), products: identity{}}
	}
	return m.NewUnrotatedTarget()
}

// NewUnrotatedTarget returns a view whose x is the model's own.
func (m *Model) NewUnrotatedTarget() *Target {
	t := &Target{Likelihood: m.Likelihood, Model: m, Gamma: m.Gamma, N: m.N(), products: m.Prior.basis.newProducts()}
	if m.Fields > 1 {
		t.products = &fieldProducts{one: t.products, fields: m.Fields}
	}
	t.evaluateRows = func(top, bottom int) {
		for _, p := range t.points {
			p.F += t.Evaluate(top, p.X[top:bottom], p.D[top:bottom])
		}
	}
	return t
}

// NewPoint returns a point at the origin, not yet evaluated.
func (t *Target) NewPoint() Point {
	rank := len(t.Gamma)
	return Point{W: make([]float64, rank), X: make([]float64, t.N), D: make([]float64, t.N), E: make([]float64, rank)}
}

// Lift sets each x to U w.
func (t *Target) Lift(xs, ws [][]float64) { t.products.lift(xs, ws) }

// Project sets each e to Uᵀd.
func (t *Target) Project(es, ds [][]float64) { t.products.project(es, ds) }

// Values sets X, F and D from W, with one product.
func (t *Target) Values(points []*Point) {
	t.list(points)
	t.Lift(t.xs, t.ws)
	for _, p := range points {
		p.F = t.Evaluate(0, p.X, p.D)
	}
}

// Gradients sets X, F, D and E from W.
func (t *Target) Gradients(points []*Point) {
	fused, ok := t.products.(fusedProducts)
	if !ok || t.Model.Plain {
		t.Values(points)
		t.Project(t.es, t.ds)
		return
	}
	t.list(points)
	for _, p := range points {
		p.F = 0
	}
	fused.liftAndProject(t.xs, t.ws, t.es, t.ds, t.evaluateRows)
}

func (t *Target) list(points []*Point) {
	t.points, t.ws, t.xs, t.ds, t.es = points, t.ws[:0], t.xs[:0], t.ds[:0], t.es[:0]
	for _, p := range points {
		t.ws, t.xs, t.ds, t.es = append(t.ws, p.W), append(t.xs, p.X), append(t.ds, p.D), append(t.es, p.E)
	}
}
