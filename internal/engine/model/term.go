package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Term is one term of a covariance on fixed inputs. It gives whole rows and their derivatives quickly, for a fit that
// takes many of them. It serves one goroutine.
type Term struct {
	Covariance
	inputs linalg.Dense
	// features has a row for each point, and owners says which input's lengthscale divides each column.
	features linalg.Dense
	owners   []int
	scaled   *scaledInputs
	// columns is the transpose of features, for a linear kernel.
	columns linalg.Dense
}

// On returns the covariance's first term, on some inputs.
func (c Covariance) On(inputs linalg.Dense) *Term {
	t := &Term{Covariance: c, inputs: inputs}
	if c.Kernel.Is(Given) {
		return t
	}
	features := c.featureMap(inputs.Cols)
	t.owners, t.features = features.inputs, linalg.NewDense(inputs.Rows, max(1, len(features.inputs)))
	for i := range inputs.Rows {
		features.of(t.features.Row(i)[:len(t.owners)], inputs.Row(i))
	}
	if c.Kernel.ofDistance != nil {
		t.scaled = newScaledInputs(t.features)
		t.scaled.scaleFor(Covariance{Lengthscale: 1})
	} else {
		t.columns = t.features.Transposed()
	}
	return t
}

// Row sets dst to row i, from the diagonal on.
func (t *Term) Row(dst []float64, i int) {
	n := t.inputs.Rows
	switch {
	case t.scaled != nil:
		t.scaled.distancesFrom(dst, i)
		t.Kernel.ofDistance(dst)
	case t.Kernel.Is(Linear):
		for j := range dst {
			dst[j] = 1
		}
		linalg.MulAdd(linalg.AsRow(dst), linalg.AsRow(t.features.Row(i)), t.columns.Slice(0, t.columns.Rows, i, n))
	default:
		t.firstBetween(dst, t.inputs.Row(i), t.inputs.RowRange(i, n))
		return
	}
	floats.Scale(t.Variance, dst)
}
