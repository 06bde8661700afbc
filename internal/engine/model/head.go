package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Map multiplies by a fixed matrix and by its transpose. It serves one goroutine.
type Map struct {
	// byCount has scratch space for each number of vectors that it has been given.
	byCount []products
	create  func() products
}

// NewMap takes the matrix's columns as rows.
func (e *Evaluator) NewMap(columns linalg.Dense, single bool) *Map {
	b := newDenseBasis(columns, single)
	return &Map{create: func() products { return b.newProducts(e.Yield) }}
}

func (m *Map) productsFor(count int) products {
	for len(m.byCount) < count {
		m.byCount = append(m.byCount, m.create())
	}
	return m.byCount[count-1]
}

// Apply sets each output to the matrix times an input.
func (m *Map) Apply(outputs, inputs [][]float64) { m.productsFor(len(inputs)).lift(outputs, inputs) }

// ApplyTransposed is Apply for the transpose.
func (m *Map) ApplyTransposed(outputs, inputs [][]float64) {
	m.productsFor(len(inputs)).project(outputs, inputs)
}

// Head is U for a few leading directions alone, held apart so that it costs only their share of a product.
type Head struct {
	*Map
	evaluator    *Evaluator
	evaluateRows func(top, bottom int)
	// These belong to the call of Gradient that is under way.
	base           []float64
	at             *Point
	xs, ws, es, ds [1][]float64
}

// Head returns the matrix whose columns are those at Places(count).
func (c *Columns) Head(count int, single bool) *Head {
	e := c.evaluator
	h := &Head{Map: e.NewMap(c.first(count), single), evaluator: e}
	if e.Model.Fields > 1 {
		oneField := h.create
		h.create = func() products { return &fieldProducts{one: oneField(), fields: e.Model.Fields} }
	}
	h.evaluateRows = func(top, bottom int) {
		x := h.at.X[top:bottom]
		floats.Add(x, h.base[top:bottom])
		h.at.F += e.Evaluate(top, x, h.at.D[top:bottom])
	}
	return h
}

// Gradient sets X to base + U·W, and then F, D and E. The point's W and E are for the head's directions.
func (h *Head) Gradient(at *Point, base []float64) {
	h.at, h.base, at.F = at, base, 0
	h.xs[0], h.ws[0], h.es[0], h.ds[0] = at.X, at.W, at.E, at.D
	products := h.productsFor(1)
	if fused, ok := products.(fusedProducts); ok && h.evaluator.Model.Family.RowByRow {
		fused.liftAndProject(h.xs[:], h.ws[:], h.es[:], h.ds[:], h.evaluateRows)
		return
	}
	products.lift(h.xs[:], h.ws[:])
	h.evaluateRows(0, len(base))
	products.project(h.es[:], h.ds[:])
}
