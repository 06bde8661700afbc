package model

import (
	"slices"

	"gradlab/internal/linalg"
)

// gridBasis is U as a fold followed by one small dense basis for each block. w is laid out part by part.
type gridBasis struct {
	grid   *grid
	blocks [blocks]basis
	// starts[part] is where that part's directions begin in w.
	starts [parts + 1]int
}

func decomposeGrid(r Request, g *grid) (*Prior, error) {
	var (
		values  [blocks][]float64
		vectors [blocks]linalg.Dense
		largest float64
	)
	for block, matrix := range gridBlocks(r, g) {
		var err error
		if values[block], vectors[block], err = linalg.SymmetricEigen(matrix, r.Yield); err != nil {
			return nil, err
		}
		largest = max(largest, values[block][0])
	}

	b := &gridBasis{grid: g}
	n := r.Inputs.Rows
	prior := &Prior{N: n, Structure: "grid", Single: r.single(n * n / 8), basis: b}
	for part := range parts {
		block := min(part, blocks-1)
		rank := countAbove(values[block], r.cutoff(largest))
		if part == block {
			b.blocks[block] = newDenseBasis(vectors[block].RowRange(0, rank), prior.Single)
		}
		prior.Gamma = append(prior.Gamma, values[block][:rank]...)
		b.starts[part+1] = len(prior.Gamma)
	}
	return prior, nil
}

// gridBlocks builds C's blocks from the rows of C for one quadrant. A cell's unit vector folds to one coordinate of
// each block, so its row of C folds to that row of the block, times the coordinate's weight.
func gridBlocks(r Request, g *grid) (matrices [blocks]linalg.Dense) {
	covariances, weights := g.newFolded(), g.newFolded()
	for block := range matrices {
		matrices[block] = linalg.NewDense(len(weights[block]), len(weights[block]))
	}
	row, unit := make([]float64, r.Inputs.Rows), make([]float64, r.Inputs.Rows)
	for i := range g.side / 2 {
		for _, cell := range g.rowOf[i*g.side:][:g.side/2] {
			r.Yield.Now()
			r.Covariance.between(row, r.Inputs.Row(cell), r.Inputs)
			row[cell] += r.Covariance.Jitter
			g.fold(&covariances, row)
			unit[cell] = 1
			g.fold(&weights, unit)
			unit[cell] = 0
			for block, matrix := range matrices {
				if at := slices.IndexFunc(weights[block], func(v float64) bool { return v != 0 }); at >= 0 {
					for k, v := range covariances[block] {
						matrix.Row(at)[k] = v / weights[block][at]
					}
				}
			}
		}
	}
	return matrices
}

func (b *gridBasis) bytes() (total int) {
	for _, block := range b.blocks {
		total += block.bytes()
	}
	return total
}

// row uses that a cell's unit vector folds to at most one coordinate of each part.
func (b *gridBasis) row(dst []float64, i int, weight float64) {
	unit, weights := make([]float64, len(b.grid.rowOf)), b.grid.newFolded()
	unit[i] = weight
	b.grid.fold(&weights, unit)
	clear(dst)
	for part, values := range weights {
		if at := slices.IndexFunc(values, func(v float64) bool { return v != 0 }); at >= 0 {
			b.blocks[min(part, blocks-1)].row(dst[b.starts[part]:b.starts[part+1]], at, values[at])
		}
	}
}

func (b *gridBasis) newProducts(yield linalg.Yield) products {
	p := &gridProducts{gridBasis: b}
	for i, block := range b.blocks {
		p.products[i] = block.newProducts(yield)
	}
	return p
}

type gridProducts struct {
	*gridBasis
	products       [blocks]products
	folds          []folded
	spatial, eigen [][]float64
}

// gather lists the pieces of the vectors that one block multiplies. The last block takes two from each.
func (p *gridProducts) gather(block int, ws [][]float64) (spatial, eigen [][]float64) {
	p.spatial, p.eigen = p.spatial[:0], p.eigen[:0]
	for part := block; part == block || part == oddDown; part++ {
		for i, w := range ws {
			p.spatial, p.eigen = append(p.spatial, p.folds[i][part]), append(p.eigen, w[p.starts[part]:p.starts[part+1]])
		}
	}
	return p.spatial, p.eigen
}

func (p *gridProducts) reserve(vectors int) {
	for len(p.folds) < vectors {
		p.folds = append(p.folds, p.grid.newFolded())
	}
}

func (p *gridProducts) lift(xs, ws [][]float64) {
	p.reserve(len(xs))
	for block, products := range p.products {
		products.lift(p.gather(block, ws))
	}
	for i, x := range xs {
		p.grid.unfold(x, &p.folds[i])
	}
}

func (p *gridProducts) project(es, ds [][]float64) {
	p.reserve(len(es))
	for i, d := range ds {
		p.grid.fold(&p.folds[i], d)
	}
	// Backwards, to start on the block that a lift left in the cache.
	for block, products := range slices.Backward(p.products[:]) {
		spatial, eigen := p.gather(block, es)
		products.project(eigen, spatial)
	}
}
