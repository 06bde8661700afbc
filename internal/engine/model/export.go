package model

import (
	"slices"

	"gradlab/internal/linalg"
)

// Row sets dst, which has an element for each eigenvalue, to row i of U.
func (p *Prior) Row(dst []float64, i int) { p.basis.row(dst, i, 1) }

// GridFactors is a grid's U as plain arrays. Cut w into a piece for each part, multiply each by its block, and lay the
// results end to end in z. Then (Uw)ᵢ = Σₚ Weight[i][p]·z[Index[i][p]].
type GridFactors struct {
	// Parts has each part's place in Blocks. A part with no directions is left out.
	Parts  []int
	Blocks []linalg.Dense
	// Index and Weight have a row for each cell, and a column for each part.
	Index, Weight linalg.Dense
}

// GridFactors copies the basis, in float64. It is nil unless the Structure is a grid's.
func (p *Prior) GridFactors() *GridFactors {
	b, isGrid := p.basis.(*gridBasis)
	if !isGrid {
		return nil
	}
	f, folds := &GridFactors{}, b.grid.newFolded()
	var kept []int
	for part := range parts {
		rank := b.starts[part+1] - b.starts[part]
		if rank == 0 {
			continue
		}
		if part < blocks {
			block := linalg.NewDense(len(folds[part]), rank)
			for i := range block.Rows {
				b.blocks[part].row(block.Row(i), i, 1)
			}
			f.Blocks = append(f.Blocks, block)
		}
		kept, f.Parts = append(kept, part), append(f.Parts, len(f.Blocks)-1)
	}
	f.Index, f.Weight = linalg.NewDense(p.N, len(kept)), linalg.NewDense(p.N, len(kept))
	unit := make([]float64, p.N)
	for cell := range p.N {
		unit[cell] = 1
		b.grid.fold(&folds, unit)
		unit[cell] = 0
		start := 0
		for column, part := range kept {
			at := max(0, slices.IndexFunc(folds[part], func(v float64) bool { return v != 0 }))
			f.Index.Row(cell)[column], f.Weight.Row(cell)[column] = float64(start+at), folds[part][at]
			start += len(folds[part])
		}
	}
	return f
}

// Row sets dst to row i of U.
func (f *GridFactors) Row(dst []float64, i int) {
	start := 0
	for part, place := range f.Parts {
		block := f.Blocks[place]
		for k, u := range block.Row(int(f.Index.Row(i)[part]) - start) {
			dst[k] = f.Weight.Row(i)[part] * u
		}
		dst, start = dst[block.Cols:], start+block.Rows
	}
}
