package model

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// scaledInputs are the inputs, centred and divided by a lengthscale for each. They give squared distances as
//
//	‖a − b‖² = ‖a‖² + ‖b‖² − 2⟨a, b⟩
//
// which is one product for a whole row of them.
type scaledInputs struct {
	inputs   linalg.Dense
	inverses []float64
	// columns has a row for each input, and norms has each point's ‖a‖².
	columns      linalg.Dense
	norms, point []float64
}

func newScaledInputs(inputs linalg.Dense) *scaledInputs {
	return &scaledInputs{
		inputs: inputs, columns: linalg.NewDense(inputs.Cols, inputs.Rows), norms: make([]float64, inputs.Rows), point: make([]float64, inputs.Cols),
	}
}

func (s *scaledInputs) scaleFor(t Term) {
	s.inverses = t.inverseLengthscales(s.inputs.Cols)
	linalg.Transpose(s.columns, s.inputs)
	clear(s.norms)
	for k, inverse := range s.inverses {
		column := s.columns.Row(k)
		mean := floats.Sum(column) / float64(len(column))
		for i, v := range column {
			column[i] = (v - mean) * inverse
			s.norms[i] += column[i] * column[i]
		}
	}
}

// distancesFrom sets dst to the squared distances of point i to itself and the later ones.
func (s *scaledInputs) distancesFrom(dst []float64, i int) {
	// Below this share of ‖a‖², cancellation has cost too many digits, and the differences are taken one by one.
	const cancelled = 0x1p-8
	n, norm := s.inputs.Rows, s.norms[i]
	for k := range s.point {
		s.point[k] = -2 * s.columns.Row(k)[i]
	}
	copy(dst, s.norms[i:])
	linalg.MulAdd(linalg.AsRow(dst), linalg.AsRow(s.point), s.columns.Slice(0, len(s.point), i, n))
	for j := range dst {
		if dst[j] += norm; dst[j] <= cancelled*norm {
			scaledSquaredDistances(dst[j:j+1], s.inputs.Row(i), s.inputs.RowRange(i+j, n), s.inverses)
		}
	}
}
