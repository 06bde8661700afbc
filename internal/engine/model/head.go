package model

import "gradlab/internal/linalg"

// Head is the columns at Places(count) times a square matrix T, whose columns it takes as rows. It costs only those
// columns' share of a product with U.
func (c *Columns) Head(count int, root linalg.Dense, single bool) *Map {
	e := c.evaluator
	if e.Model.Fields == 1 {
		return e.NewMap(linalg.Mul(root, c.first(count), linalg.Product{Yield: e.Yield}), single)
	}
	// The two factors stay apart, since their product would not be one block that every field shares.
	columns, square := e.NewMap(c.first(count), single).products, e.NewMap(root, single).products
	return &Map{products: &chained{outer: &fieldProducts{one: columns, fields: e.Model.Fields}, inner: square, width: root.Rows}}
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
