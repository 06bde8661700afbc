package model

import (
	"cmp"
	"slices"

	"gradlab/internal/linalg"
)

// Columns are those of U for the largest eigenvalues, which every field shares. They serve one goroutine.
type Columns struct {
	evaluator *Evaluator
	// order lists one field's directions by falling γ. vectors has a row for each of the first so many.
	order   []int
	vectors linalg.Dense
	// products is the Hessian's scratch space, with a batch of rows for each field.
	products linalg.Dense
}

// NewColumns returns an empty set, which grows as it is asked for more.
func (e *Evaluator) NewColumns() *Columns {
	gamma := e.Model.Prior.Gamma
	order := linalg.Indices(len(gamma))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gamma[b], gamma[a]) })
	return &Columns{evaluator: e, order: order}
}

// Places lists where in w each field's first so many directions are, field by field.
func (c *Columns) Places(count int) (places []int) {
	for field := range c.evaluator.Model.Fields {
		for _, direction := range c.order[:count] {
			places = append(places, field*len(c.order)+direction)
		}
	}
	return places
}

// first lifts unit vectors, so that any basis serves.
func (c *Columns) first(count int) linalg.Dense {
	const batch = 8
	if known := c.vectors; count > known.Rows {
		prior := c.evaluator.Model.Prior
		c.vectors = linalg.NewDense(count, prior.N)
		copy(c.vectors.Data, known.Data[:known.Rows*known.Stride])
		products, units := prior.basis.newProducts(c.evaluator.Yield), linalg.NewDense(batch, len(c.order))
		for top := known.Rows; top < count; top += batch {
			c.evaluator.Yield.Now()
			units.Clear()
			var xs, ws [][]float64
			for j := top; j < min(top+batch, count); j++ {
				units.Row(j - top)[c.order[j]] = 1
				xs, ws = append(xs, c.vectors.Row(j)), append(ws, units.Row(j-top))
			}
			products.lift(xs, ws)
		}
	}
	return c.vectors.RowRange(0, count)
}

// hessianBatch is how many columns are multiplied by the Hessian at once.
func (m *Model) hessianBatch() int { return max(1, min(64, (1<<19)/m.N())) }

// Hessian sets the upper triangle of dst to −UᵀHU over Places(count), given the map v ↦ −Hv.
func (c *Columns) Hessian(dst linalg.Dense, count int, hessianProduct func(dst, v []float64)) {
	e, vectors := c.evaluator, c.first(count)
	fields, n, batch := e.Model.Fields, vectors.Cols, e.Model.hessianBatch()
	column, product := make([]float64, e.N), make([]float64, e.N)
	if c.products.Rows == 0 {
		c.products = linalg.NewDense(batch*fields, n)
	}
	products := c.products
	dst.Clear()
	for field := range fields {
		clear(column)
		for top := 0; top < count; top += batch {
			height, row := min(batch, count-top), field*count+top
			for j := range height {
				copy(column[field*n:], vectors.Row(top+j))
				hessianProduct(product, column)
				for other := field; other < fields; other++ {
					copy(products.Row(other*batch+j), product[other*n:])
				}
			}
			for other := field; other < fields; other++ {
				left := max(0, row-other*count) // what is left of that lies below the diagonal
				block := dst.Slice(row, row+height, other*count+left, (other+1)*count)
				linalg.Gemm(block, products.RowRange(other*batch, other*batch+height), vectors.RowRange(left, count), linalg.Product{TransposeB: true, Yield: e.Yield})
			}
		}
	}
}

// ColumnsBytes is the most memory that so many columns take, with their Hessian's scratch space and a Head.
func (m *Model) ColumnsBytes(count int) int {
	n := m.Prior.N
	return 3*linalg.DenseBytes(linalg.Pad(count), linalg.Pad(n)) + linalg.DenseBytes(m.hessianBatch()*m.Fields, n) + linalg.GemmBytes(n, count)
}
