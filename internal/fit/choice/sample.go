package choice

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Candidates are explored on screeningRows, and the best few are fitted on as many as can be afforded.
const screeningRows = 320

// affordableRows is the most rows that a fit is made on. It gives each kind of table about the same computing time.
func (s *search) affordableRows() int {
	const ofRegression, ofOthers, manyInputs = 1600, 1200, 200.0
	rows := float64(ofOthers)
	if s.plain.Response == model.Measurements {
		rows = ofRegression
	} else if fields := s.fields(); fields > 1 { // each class takes several inverses
		rows /= math.Cbrt(4 * float64(fields))
	}
	return int(rows / math.Sqrt(max(1, float64(s.data.Scaled.Cols)/manyInputs)))
}

// isLong says whether the model is chosen on a sample of the rows.
func (s *search) isLong() bool { return len(s.fair) > s.affordableRows() }

// IsQuick says whether Choose takes so little work that it needs no sign of progress.
func IsQuick(data *datasets.Dataset) bool {
	const rows, inputs = 700, 30
	fields := data.Observations().Fields()
	return len(data.Y)*fields <= rows && data.Scaled.Cols <= inputs
}

// sample is the rows that a fit is made on.
type sample struct {
	// rows are the data set's, in the order of points and observations. Cells that were merged have none.
	rows         []int
	points       linalg.Dense
	observations model.Observations
	// shift is how much higher the sample's log-odds are than the data set's, since it oversamples the rarer of two classes.
	shift float64
	// classShifts is the same for each of many classes, where no prior mean can take it up.
	classShifts []float64
}

// order lists the rows so that every prefix is a representative sample. It is a fixed shuffle, since every k-th row of a
// sorted file could miss whole groups. Rare classes come early, which shifts only their level.
func (s *search) order() []int {
	y, rows := s.data.Y, rand.New(rand.NewPCG(1, 1)).Perm(len(s.data.Y))
	if s.script != nil { // no shift is known that would make up for favouring a rare class
		return rows
	}
	switch s.plain.Response {
	case model.TwoClasses, model.ManyClasses:
		sizes, seen, places := map[float64]float64{}, map[float64]float64{}, make([]float64, len(y))
		for _, label := range y {
			sizes[label]++
		}
		for _, i := range rows {
			seen[y[i]]++
			places[i] = seen[y[i]] / math.Sqrt(sizes[y[i]])
		}
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
	case model.Measurements:
		rows = s.withoutRepeats(rows)
	}
	return rows
}

// withFarRows moves some far responses into the sample of a long table, so that it cannot miss them. They then
// have more than their share, so the noise must not be taken from it.
func (s *search) withFarRows(order []int) []int {
	rows, most := slices.Clone(order), s.affordableRows()
	if s.plain.Response != model.Measurements || len(rows) <= most {
		return rows
	}
	far, last := farFromTheRest(s.data.Y), most
	for at := most; at < len(rows) && last > most-most/100; at++ {
		if far(s.data.Y[rows[at]]) {
			last--
			rows[at], rows[last] = rows[last], rows[at]
		}
	}
	return rows
}

// farFromTheRest returns a test for values several times further out than the middle 80% are wide.
func farFromTheRest(values []float64) func(float64) bool {
	sorted := slices.Sorted(slices.Values(values))
	low, high := sorted[len(sorted)/10], sorted[len(sorted)-1-len(sorted)/10]
	return func(v float64) bool { return high > low && (v < low-5*(high-low) || v > high+5*(high-low)) }
}

// sample takes the first so many of some rows.
func (s *search) sample(rows []int, most int) sample {
	d := s.data
	if d.Grid > 0 && len(rows) == len(d.Y) && s.script == nil {
		return s.surveyedCells(rows, most)
	}
	rows = rows[:min(most, len(rows))]
	picked := sample{rows: rows, points: linalg.NewDense(len(rows), d.Scaled.Cols), observations: d.Observations()}
	o := &picked.observations
	o.Y, o.Exposure, o.Columns = nil, nil, model.SomeRows(o.Columns, rows...)
	o.Failed = func(err error) { s.failure = cmp.Or(s.failure, err) }
	for k, i := range rows {
		copy(picked.points.Row(k), d.Scaled.Row(i))
		o.Y = append(o.Y, d.Y[i])
		if d.Exposure != nil && s.script == nil {
			o.Exposure = append(o.Exposure, d.Exposure[i])
		}
	}
	if s.plain.Response == model.TwoClasses && len(rows) < len(d.Y) && s.script == nil {
		picked.shift = logOdds(o.Y, nil) - logOdds(d.Y, nil)
	}
	if s.plain.Response == model.ManyClasses && len(rows) < len(d.Y) {
		for class := range d.Classes {
			is := func(label float64) bool { return label == float64(class) }
			picked.classShifts = append(picked.classShifts, math.Log((float64(floats.Count(is, o.Y))+0.5)/(float64(floats.Count(is, d.Y))+0.5)))
		}
	}
	return picked
}

// shiftOf is how much higher a field is in the sample than in the data set.
func (s sample) shiftOf(field int) float64 {
	if s.classShifts != nil {
		return s.classShifts[field]
	}
	return s.shift
}

// logOdds is that of all the successes, where each row has one trial unless they are listed.
func logOdds(successes, trials []float64) float64 {
	total := float64(len(successes))
	if trials != nil {
		total = floats.Sum(trials)
	}
	return math.Log((floats.Sum(successes) + 0.5) / (total - floats.Sum(successes) + 0.5))
}

// surveyedCells merges square blocks of a grid's cells until few enough are left. A selection would lose most points.
func (s *search) surveyedCells(cells []int, most int) sample {
	d := s.data
	width := int(math.Ceil(float64(d.Grid) / math.Floor(math.Sqrt(float64(most)))))
	side := (d.Grid + width - 1) / width
	blocks := make([]struct{ count, exposure, x, y float64 }, side*side)
	for _, i := range slices.Sorted(slices.Values(cells)) {
		b, exposure := &blocks[int(d.Raw.Row(i)[0])/width*side+int(d.Raw.Row(i)[1])/width], d.Exposure[i]
		b.count, b.exposure = b.count+d.Y[i], b.exposure+exposure
		b.x, b.y = b.x+exposure*d.Scaled.Row(i)[0], b.y+exposure*d.Scaled.Row(i)[1]
	}
	merged := sample{points: linalg.NewDense(len(blocks), 2), observations: model.Observations{Offset: d.Offset}}
	o := &merged.observations
	for _, b := range blocks {
		if b.exposure > 0 {
			copy(merged.points.Row(len(o.Y)), []float64{b.x / b.exposure, b.y / b.exposure})
			o.Y, o.Exposure = append(o.Y, b.count), append(o.Exposure, b.exposure)
		}
	}
	merged.points = merged.points.RowRange(0, len(o.Y))
	return merged
}

// unitOf is the typical size of x², which sets the scale of the priors on variances.
func unitOf(family model.Family, y []float64) float64 {
	switch family.Response {
	case model.Counts:
		return 1
	case model.Measurements:
		mean, spread := stat.PopMeanVariance(y, nil)
		if spread <= 1e-24*mean*mean { // a constant has no scale but its own size
			return cmp.Or(mean*mean/100, 1)
		}
		return spread
	}
	return 4
}
