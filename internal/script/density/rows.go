package density

import (
	encoding "encoding/binary"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// mostSpread rows are enough for an average.
const mostSpread = 32

// spreadRows are evenly spaced.
func (l *likelihood) spreadRows() []int {
	rows := make([]int, min(l.rows, mostSpread))
	for i := range rows {
		rows[i] = (2*i + 1) * l.rows / (2 * len(rows))
	}
	return rows
}

// extremeRows have the least and the greatest value of each folded column.
func (l *likelihood) extremeRows() (rows []int) {
	const most = 32
	for _, n := range l.folded {
		column := l.sources[n].values
		rows = append(rows, floats.MinIdx(column), floats.MaxIdx(column))
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	return rows[:min(len(rows), most)]
}

// distinctRows returns false if there are more than so many.
func (l *likelihood) distinctRows(most int) (rows []int, all bool) {
	seen := map[string]bool{}
	var key []byte
	for row := 0; row < l.rows && len(rows) <= most; row++ {
		key = key[:0]
		for _, n := range l.folded {
			key = encoding.LittleEndian.AppendUint64(key, math.Float64bits(l.sources[n].values[row]))
		}
		if !seen[string(key)] {
			seen[string(key)], rows = true, append(rows, row)
		}
	}
	return rows, len(rows) <= most
}

// some is the likelihood of up to a block of rows.
func (l *likelihood) some(rows []int) *likelihood {
	sources := maps.Clone(l.sources)
	for n, s := range sources {
		if s.uniform {
			sources[n] = source{slices.Repeat(s.values[:1], len(rows)), true}
			continue
		}
		picked := make([]float64, len(rows))
		for i, row := range rows {
			picked[i] = s.values[row]
		}
		sources[n] = source{values: picked}
	}
	return newLikelihood(l.compiled, len(rows), sources)
}

func (l *likelihood) everyRowIsConcave() bool {
	const leastCost = 100 // that of the search itself
	rows, all := l.distinctRows(mostSurveyed / max(l.everything.cost, leastCost))
	if !all {
		return false
	}
	for chunk := range slices.Chunk(rows, block) {
		if slices.ContainsFunc(l.some(chunk).survey(), func(s shape) bool { return !s.concave }) {
			return false
		}
	}
	return true
}

// meanCurvatures are each row's mean of |f″| under N(0, sd²). They come from the changes in f′, and so count corners too.
func (l *likelihood) meanCurvatures(sd float64) []float64 {
	const cells, reach = 200, 6.0
	const width = 2 * reach / cells
	means := make([]float64, l.rows)
	left := l.atEveryRow(-reach * sd)
	for k := range cells {
		z := -reach + (float64(k)+0.5)*width
		right, density := l.atEveryRow((z+width/2)*sd), math.Exp(-z*z/2)/(sd*math.Sqrt(2*math.Pi))
		for i := range means {
			if change := math.Abs(right[i].slope - left[i].slope); finite(change + left[i].f + right[i].f) {
				means[i] += density * change
			}
		}
		left = right
	}
	return means
}

func (l *likelihood) atEveryRow(x float64) []point { return l.at(slices.Repeat([]float64{x}, l.rows)) }
