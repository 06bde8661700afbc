package predict

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Importance is how much x moves when one column's values are shuffled among the rows: the root mean square of the
// change, over √2. For a column that acts by itself, that is the standard deviation of its effect.
type Importance struct {
	Factor
	Interval
}

// shuffledRows is how many rows Importances can afford to shuffle.
func (s Fit) shuffledRows() int {
	const affordable, fewest, most = 2_000_000_000, 24, 200
	n := s.Model.Inputs.Rows
	perPoint := n * len(s.Model.Prior.Gamma)
	if s.LearnsTheta() {
		perPoint = n * n * s.Model.Fields * importanceDrawsWithTheta
	}
	return min(n, most, max(fewest, affordable/perPoint/(len(Factors(s.Data()))+1)))
}

// Importances lists the columns, the most important first.
func (s Fit) Importances(yield turn.Yield) (all []Importance, err error) {
	p, err := s.newPredictor(s.fewDraws(importanceDraws, importanceDrawsWithTheta), yield)
	if err != nil {
		return nil, err
	}
	data, factors, count := s.Data(), Factors(s.Data()), s.shuffledRows()
	picked := rand.New(rand.NewPCG(1, 1)).Perm(data.Raw.Rows)[:count]
	// The rows as they are come first, and then once for each column, with its values from the next row.
	rows := linalg.NewDense(count*(len(factors)+1), data.Raw.Cols)
	for k := range rows.Rows {
		copy(rows.Row(k), data.Raw.Row(picked[k%count]))
		if k >= count {
			f := factors[k/count-1]
			copy(rows.Row(k)[f.First:][:f.width()], data.Raw.Row(picked[(k+1)%count])[f.First:])
		}
	}
	means, _ := p.conditional(data.Scale(rows))
	for j, f := range factors {
		var sizes []float64
		for top := 0; top < means.Rows; top += s.Model.Fields {
			sizes = append(sizes, sizeOfChange(means.RowRange(top, top+s.Model.Fields), (j+1)*count, count))
		}
		all = append(all, Importance{f, intervalOf(sizes)})
	}
	slices.SortStableFunc(all, func(a, b Importance) int { return cmp.Compare(b.Mean, a.Mean) })
	return all, nil
}

// sizeOfChange compares so many columns from one on with the first so many. A change that all of several fields share is none.
func sizeOfChange(fields linalg.Dense, from, count int) float64 {
	squares, changes := 0.0, make([]float64, fields.Rows)
	for k := range count {
		for field := range changes {
			changes[field] = fields.Row(field)[from+k] - fields.Row(field)[k]
		}
		if len(changes) > 1 {
			squares += stat.Variance(changes, nil)
		} else {
			squares += changes[0] * changes[0]
		}
	}
	return math.Sqrt(squares / float64(2*count))
}
