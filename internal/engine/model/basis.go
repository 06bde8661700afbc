package model

import "gradlab/internal/linalg"

// basis is the matrix U of a prior's eigenvectors, in whatever form is fastest. It is shared and never changes.
type basis interface {
	newProducts(linalg.Yield) products
	// row sets dst to row i of U times a weight, rounded as a product with U would be.
	row(dst []float64, i int, weight float64)
	bytes() int
}

// products multiplies by U, for several vectors in one pass. Each gets the result that it would get alone.
// It holds scratch space, so it serves one goroutine.
type products interface {
	// lift sets each x to U w.
	lift(xs, ws [][]float64)
	// project sets each e to Uᵀd.
	project(es, ds [][]float64)
}

// fusedProducts can lift and project in a single pass over U.
type fusedProducts interface {
	// liftAndProject calls between on each range of rows, after those of x are set and before those of d are read.
	liftAndProject(xs, ws, es, ds [][]float64, between func(top, bottom int))
}

// denseBasis holds U by rows, padded with zeros to whole vectors.
type denseBasis[T linalg.Float] struct {
	u    linalg.Matrix[T]
	rows int
}

// newDenseBasis takes eigenvectors as rows.
func newDenseBasis(vectors linalg.Dense, single bool) basis {
	if single {
		return transposedBasis[float32](vectors)
	}
	return transposedBasis[float64](vectors)
}

func transposedBasis[T linalg.Float](vectors linalg.Dense) *denseBasis[T] {
	u := linalg.NewMatrix[T](linalg.Pad(vectors.Cols), linalg.Pad(vectors.Rows))
	linalg.Transpose(u, vectors)
	return &denseBasis[T]{u, vectors.Cols}
}

func (b *denseBasis[T]) bytes() int { return b.u.Bytes() }

func (b *denseBasis[T]) row(dst []float64, i int, weight float64) {
	for k, u := range b.u.Row(i)[:len(dst)] {
		dst[k] = float64(T(weight) * u)
	}
}

// blocksBetweenYields is large enough that a U which fits in the cache is multiplied without a yield.
const blocksBetweenYields = 64

// blockBytes of U stay in the second-level cache between the two products, beside the next block.
const blockBytes = 96 << 10

func (b *denseBasis[T]) newProducts(yield linalg.Yield) products {
	rows := blockBytes / max(1, b.u.Stride*linalg.SizeOf[T]())
	p := &denseProducts[T]{denseBasis: b, yield: yield, blockRows: min(max(rows&^7, 16), b.u.Rows), mulAdd: linalg.MulAdd[T]}
	if linalg.GainsFromStreaming(b.bytes()) {
		p.mulAdd = linalg.MulAddStreaming[T]
	}
	return p
}

type denseProducts[T linalg.Float] struct {
	*denseBasis[T]
	yield     linalg.Yield
	blockRows int
	mulAdd    func(c, a, b linalg.Matrix[T])
	// A row for each vector, or more, in U's precision. block holds a block of x, then of d.
	w, e, block linalg.Matrix[T]
}

func (p *denseProducts[T]) lift(xs, ws [][]float64)    { p.liftAndProject(xs, ws, nil, nil, nil) }
func (p *denseProducts[T]) project(es, ds [][]float64) { p.liftAndProject(nil, nil, es, ds, nil) }

func (p *denseProducts[T]) liftAndProject(xs, ws, es, ds [][]float64, between func(top, bottom int)) {
	count := max(len(xs), len(es))
	if p.w.Rows < count {
		p.w, p.e = linalg.NewMatrix[T](count, p.u.Cols), linalg.NewMatrix[T](count, p.u.Cols)
		p.block = linalg.NewMatrix[T](count, p.blockRows)
	}
	sums := p.e.RowRange(0, count)
	for i, w := range ws {
		linalg.Convert(p.w.Row(i), w)
	}
	if es != nil {
		sums.Clear()
	}
	first := leadingZeros(ws) &^ (linalg.Padding - 1)

	for top, block := 0, 0; top < p.rows; top, block = top+p.blockRows, block+1 {
		p.yield.Every(blocksBetweenYields, block)
		bottom := min(top+p.blockRows, p.rows)
		height := bottom - top
		if xs != nil {
			padded := (height + 3) &^ 3
			linalg.Dots(p.block.Slice(0, count, 0, padded), p.w.Slice(0, count, first, p.u.Cols), p.u.Slice(top, top+padded, first, p.u.Cols))
			for i, x := range xs {
				linalg.Convert(x[top:bottom], p.block.Row(i)[:height])
			}
		}
		if between != nil {
			between(top, bottom)
		}
		if es != nil {
			for i, d := range ds {
				linalg.Convert(p.block.Row(i), d[top:bottom])
			}
			p.mulAdd(sums, p.block.Slice(0, count, 0, height), p.u.RowRange(top, bottom))
		}
	}
	for i, e := range es {
		linalg.Convert(e, sums.Row(i)[:len(e)])
	}
}

// leadingZeros counts those that all the vectors have. Their columns of U need not be read.
func leadingZeros(ws [][]float64) (count int) {
	for ; len(ws) > 0 && count < len(ws[0])-1; count++ {
		for _, w := range ws {
			if w[count] != 0 {
				return count
			}
		}
	}
	return count
}

// identity is the basis of a model that is already written in eigen-coordinates.
type identity struct{}

func (identity) lift(xs, ws [][]float64) {
	for i, w := range ws {
		copy(xs[i], w)
	}
}

func (id identity) project(es, ds [][]float64) { id.lift(es, ds) }
