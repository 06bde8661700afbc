package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

// Scores say how well rows were predicted. Error is the root mean square, LogLoss is minus the mean logarithm of the
// predictive density, and Coverage is the share inside their Interval. Classes have only LogLoss, and NaN for the rest,
// as has a script for what it cannot predict. Its LogLoss has only the constants that its density has.
type Scores struct{ Error, LogLoss, Coverage float64 }

// Tally adds up the scores of rows.
type Tally struct {
	*Forecaster
	rows, squares, loss, covered float64
}

// Add takes draws of each field at one row, and its response.
func (t *Tally) Add(fields [][]float64, y, exposure float64) {
	expected := make([][]float64, len(fields))
	for k, field := range fields {
		expected[k] = slices.Clone(field)
	}
	t.Expect(expected)
	count := float64(len(fields[0]))
	t.rows++
	if len(fields) > 1 {
		t.loss -= math.Log(floats.Sum(expected[int(y)]) / count)
		return
	}
	densities := make([]float64, len(fields[0]))
	t.eachLaw(len(densities), func(k int, law model.Law) { densities[k] = law.LogDensity(y, fields[0][k], exposure) })
	t.loss -= floats.LogSumExp(densities) - math.Log(count)
	miss := y - exposure*floats.Sum(expected[0])/count
	t.squares += miss * miss
	if lower, upper := t.Interval(fields[0], exposure); lower <= y && y <= upper {
		t.covered++
	}
}

// Scores are those of the rows so far.
func (t *Tally) Scores() Scores {
	scores, sized := Scores{math.NaN(), t.loss / t.rows, math.NaN()}, !t.family.Response.IsClass()
	if sized && t.family.ExpectsObserved() {
		scores.Error = math.Sqrt(t.squares / t.rows)
	}
	if sized && t.family.DrawsObserved() {
		scores.Coverage = t.covered / t.rows
	}
	return scores
}
