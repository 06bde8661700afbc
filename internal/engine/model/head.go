package model

import (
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

// Head is U's leading columns times a square matrix T. It costs only those columns' share of a product with U.
type Head struct {
	*Map
	rowByRow       bool
	xs, zs, es, ds [1][]float64
}

// Head takes the columns at Places(count), and T's columns as rows.
func (c *Columns) Head(count int, root linalg.Dense, single bool) *Head {
	e := c.evaluator
	h := &Head{rowByRow: e.Model.Family.RowByRow}
	if e.Model.Fields == 1 {
		h.Map = e.NewMap(linalg.Mul(root, c.first(count), linalg.Product{Yield: e.Yield}), single)
		return h
	}
	// The two factors stay apart, since their product would not be one block that every field shares.
	columns, square := e.NewMap(c.first(count), single), e.NewMap(root, single)
	h.Map = &Map{create: func() products {
		return &chained{outer: &fieldProducts{one: columns.create(), fields: e.Model.Fields}, inner: square.create(), width: root.Rows}
	}}
	return h
}

// Pass is Apply from z to x, and then ApplyTransposed from d to e. In between it has d set from x: a block of rows at a
// time if the likelihood allows that, so that the matrix is read once, and otherwise all at once.
func (h *Head) Pass(x, z, e, d []float64, between func(top, bottom int)) {
	h.xs[0], h.zs[0], h.es[0], h.ds[0] = x, z, e, d
	products := h.productsFor(1)
	if fused, ok := products.(fusedProducts); ok && h.rowByRow {
		fused.liftAndProject(h.xs[:], h.zs[:], h.es[:], h.ds[:], between)
		return
	}
	products.lift(h.xs[:], h.zs[:])
	between(0, len(x))
	products.project(h.es[:], h.ds[:])
}

// chained is the product of two matrices, with this width between them.
type chained struct {
	outer, inner products
	width        int
	middle       [][]float64
}

func (c *chained) space(vectors int) [][]float64 {
	for len(c.middle) < vectors {
		c.middle = append(c.middle, make([]float64, c.width))
	}
	return c.middle[:vectors]
}

func (c *chained) lift(xs, ws [][]float64) {
	c.inner.lift(c.space(len(ws)), ws)
	c.outer.lift(xs, c.space(len(ws)))
}

func (c *chained) project(es, ds [][]float64) {
	c.outer.project(c.space(len(ds)), ds)
	c.inner.project(es, c.space(len(ds)))
}
