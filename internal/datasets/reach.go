package datasets

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Reach tells new rows that lie among the data from those beyond them, whose predictions come mostly from the prior.
type Reach struct {
	data      *Dataset
	low, high []float64
	// weights put the inputs that the model uses on one scale, and are 0 for the others. known has some rows, so
	// weighted, and gap is the furthest that a row among them may be from the nearest.
	weights []float64
	known   [][]float64
	gap     float64
}

// NewReach takes a test for the inputs that the model uses.
func (d *Dataset) NewReach(uses func(input int) bool, yield turn.Yield) *Reach {
	// An input without an effect must be well beyond the data to count.
	const idleMargin = 0.1
	r := &Reach{data: d, gap: math.Inf(1)}
	for input := range d.Scaled.Cols {
		yield.Now()
		values, source := d.ScaledColumn(input), d.SourceOf(input)
		low, high, weight := slices.Min(values), slices.Max(values), 0.0
		margin := 1e-9 * (high - low)
		switch {
		case source.Unused() || source.Role == WholeLongitude:
			margin = math.Inf(1)
		case !uses(input):
			margin = idleMargin * (high - low)
		case high > low && source.Levels == nil && d.InputWith(WholeLongitude) < 0:
			weight = 1 / (high - low)
		}
		r.low, r.high, r.weights = append(r.low, low-margin), append(r.high, high+margin), append(r.weights, weight)
	}
	if d.Grid == 0 && floats.Sum(r.weights) > 0 {
		r.measureGaps(yield)
	}
	return r
}

// measureGaps allows twice the distance that nearly any of the data's own rows has to its nearest other.
func (r *Reach) measureGaps(yield turn.Yield) {
	scaled := r.data.Scaled
	// The rows are picked at uneven steps, so that they cannot fall in step with a lattice of inputs.
	const goldenRatio = 0.6180339887498949
	count := min(scaled.Rows, max(100, 10_000/max(5, scaled.Cols)))
	for k, i := range linalg.Spread(scaled.Rows, count) {
		_, fraction := math.Modf(float64(k) * goldenRatio)
		row := min(scaled.Rows-1, i+int(fraction*float64(scaled.Rows/count)))
		r.known = append(r.known, floats.MulTo(make([]float64, scaled.Cols), r.weights, scaled.Row(row)))
	}
	var gaps []float64
	for _, row := range r.known {
		yield.Now()
		nearest := math.Inf(1)
		for _, other := range r.known {
			if squared := squaredDistance(row, other); squared > 0 {
				nearest = min(nearest, squared)
			}
		}
		gaps = append(gaps, nearest)
	}
	slices.Sort(gaps)
	r.gap = 2 * math.Sqrt(gaps[len(gaps)-1-len(gaps)/200])
}

func squaredDistance(a, b []float64) (sum float64) {
	for k, v := range a {
		sum += (v - b[k]) * (v - b[k])
	}
	return sum
}

// Outside takes a row in the data's units. It is outside if an input passes the data's range, if it lies in a wide gap
// between the rows, or if its cell was not surveyed.
func (r *Reach) Outside(raw []float64) bool {
	if r.data.Window != nil {
		return r.data.Surveyed(raw) == 0
	}
	point := r.data.Scale(linalg.AsRow(raw)).Row(0)
	for input, v := range point {
		if v < r.low[input] || v > r.high[input] {
			return true
		}
	}
	floats.Mul(point, r.weights)
	return r.known != nil && !slices.ContainsFunc(r.known, func(row []float64) bool { return squaredDistance(point, row) <= r.gap*r.gap })
}
