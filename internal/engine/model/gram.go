package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Gram is the matrix of one term on fixed inputs. It gives whole rows and their derivatives quickly, for a fit that
// takes many of them. It serves one goroutine.
type Gram struct {
	Term
	inputs linalg.Dense
	// features has a row for each point, and owners says which input's lengthscale divides each column.
	features linalg.Dense
	owners   []int
	scaled   *scaledInputs
	// columns is the transpose of features, for a linear kernel.
	columns linalg.Dense
}

// On returns the term's matrix on some inputs.
func (t Term) On(inputs linalg.Dense) *Gram {
	g := &Gram{Term: t, inputs: inputs}
	if t.Kernel.Is(Given) {
		return g
	}
	features := t.featureMap(inputs.Cols)
	g.owners, g.features = features.inputs, linalg.NewDense(inputs.Rows, max(1, len(features.inputs)))
	for i := range inputs.Rows {
		features.of(g.features.Row(i)[:len(g.owners)], inputs.Row(i))
	}
	if t.Kernel.ofDistance != nil {
		g.scaled = newScaledInputs(g.features)
		g.scaled.scaleFor(Term{Lengthscale: 1})
	} else {
		g.columns = g.features.Transposed()
	}
	return g
}

// Row sets dst to row i, from the diagonal on.
func (g *Gram) Row(dst []float64, i int) {
	n := g.inputs.Rows
	switch {
	case g.scaled != nil:
		g.scaled.distancesFrom(dst, i)
		g.Kernel.ofDistance(dst)
	case g.Kernel.Is(Linear):
		for j := range dst {
			dst[j] = 1
		}
		linalg.MulAdd(linalg.AsRow(dst), linalg.AsRow(g.features.Row(i)), g.columns.Slice(0, g.columns.Rows, i, n))
	default:
		g.between(dst, g.inputs.Row(i), g.inputs.RowRange(i, n))
		return
	}
	floats.Scale(g.Variance, dst)
}
