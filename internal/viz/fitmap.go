package viz

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/predict"
)

// heat colours values over a rectangle, on a scale that suits the likelihood.
func (b *Board) heat(values []float64, columns int, x, y Axis) Mark {
	m := Mark{Kind: Heat, X: Values{x.Min, x.Max}, Y: Values{y.Min, y.Max}, Columns: columns, Ramp: warmRamp, Label: b.Model.Family.Scale}
	reach := spanOf(values)
	if reach.low > 0 && reach.high < 1.0001*reach.low && !b.Data.DatedResponse { // an even field is put in the middle of the ramp
		reach.include(0, 2*reach.high)
	}
	scale := b.responseAxis("", reach, 0)
	ticks := RoundTicks(scale, 5, 0.03)
	if b.Model.Family.Response == model.TwoClasses {
		scale, ticks, m.Ramp = Axis{Max: 1}, []Tick{{0, "0"}, {0.5, "0.5"}, {1, "1"}}, divergingRamp
	}
	place := func(v float64) float64 { return (v - scale.Min) / (scale.Max - scale.Min) }
	for _, tick := range ticks {
		m.Bar = append(m.Bar, Tick{place(tick.At), tick.Label})
	}
	m.Z = mapped(values, place)
	return m
}

// gridMap shows each cell's intensity under its count.
func (b *Board) gridMap(p predict.Posterior) Figure {
	side := b.Data.Grid
	// place and unit turn cells into the units of a user's points.
	place, unit := func(_ int, cell float64) float64 { return cell }, 1.0
	if window := b.Data.Window; window != nil {
		place, unit = b.Data.Coordinate, window.Width(0)*window.Width(1)
	}
	if b.Model.Family.IsScript() { // whose expected(x) is no intensity
		unit = 1
	}
	cellAxis := func(c int) Axis {
		if b.Data.Window != nil {
			return Axis{Title: b.Data.InputNames[c], Min: b.Data.Window[c][0], Max: b.Data.Window[c][1]}
		}
		return Axis{Title: "cell " + b.Data.InputNames[c], Min: -0.5, Max: float64(side) - 0.5, Whole: true}
	}
	f := Figure{X: cellAxis(0), Y: cellAxis(1)}
	f.Aspect = min(max((f.X.Max-f.X.Min)/(f.Y.Max-f.Y.Min), 0.25), 4)
	cells := make([]float64, side*side)
	floats.AddConst(math.NaN(), cells)
	counts := Mark{Kind: Points, Style: Style{Colour: onHeat, Width: min(1.3, 55/float64(side)), Alpha: 0.75}}
	for row, count := range b.Data.Y {
		cell := b.Data.Raw.Row(row)
		if b.Data.Exposure[row] > 0 {
			cells[int(cell[1])*side+int(cell[0])] = p.Response[row] / unit
		}
		if count > 0 {
			counts.X, counts.Y, counts.Z = append(counts.X, place(0, cell[0])), append(counts.Y, place(1, cell[1])), append(counts.Z, min(3, math.Sqrt(count)))
		}
	}
	f.add(b.heat(cells, side, f.X, f.Y), counts)
	reach, shown := spanOf(cells), "intensity"
	if b.Model.Family.IsScript() {
		shown = b.Model.Family.Scale
	}
	f.Note = fmt.Sprintf("Posterior mean %s. Dots mark the %s points.", shown, num.Count(int(floats.Sum(b.Data.Y))))
	if slices.Contains(b.Data.Exposure, 0) {
		f.Note += " Blank cells were not surveyed."
	}
	f.Alt = fmt.Sprintf("A map of the %s, which ranges from %s to %s.", shown, number(reach.low), number(reach.high))
	return f
}

// surface is a lattice over two inputs, with the means to predict on it.
type surface struct {
	x, y      Axis
	side      int
	points    linalg.Dense
	predictor *model.Predictor
}

// mapInputs are the two shownInputs, with a latitude upwards.
func (b *Board) mapInputs() []int {
	inputs := b.shownInputs()
	if inputs[0] == b.Data.InputWith(datasets.Latitude) {
		slices.Reverse(inputs)
	}
	return inputs
}

func (b *Board) newSurface() surface {
	d, inputs := b.Data, b.mapInputs()
	s := surface{x: b.inputAxis(inputs[0], spanOf(b.unwrapped(inputs[0])), 0.05), y: b.inputAxis(inputs[1], spanOf(b.unwrapped(inputs[1])), 0.05), side: 40}
	if b.Model.N()*b.Model.Rank() > 4e6 {
		s.side = 20
	}
	points := linalg.NewDense(s.side*s.side, d.Raw.Cols)
	centre := func(a Axis, cell int) float64 { return a.Min + (a.Max-a.Min)*(float64(cell)+0.5)/float64(s.side) }
	for cell := range points.Rows {
		row := points.Row(cell)
		copy(row, d.Raw.Row(0)) // for the inputs that have no effect
		row[inputs[0]], row[inputs[1]] = centre(s.x, cell%s.side), centre(s.y, cell/s.side)
	}
	s.points = d.Scale(points)
	s.predictor = b.Model.NewPredictor(s.points, nil)
	return s
}

// surfaceMap averages the predicted response over the sampler's snapshots.
func (b *Board) surfaceMap(s *analysis.Sampler) Figure {
	lattice := b.surface()
	var means linalg.Dense
	sd, source := lattice.predictor.SD, "at the latest draw of x and θ"
	if s.LearnsTheta() { // each θ costs a factorisation
		state := s.Chains[0].State()
		var sds linalg.Dense
		means, sds = b.Model.Conditional([][]float64{state.Position.X}, false, [][]float64{state.Theta}, nil)(lattice.points)
		sd = sds.Row(0)
	} else {
		means = lattice.predictor.Means(s.Snapshots())
		source = fmt.Sprintf("over %d draws", means.Rows)
	}
	response, draw, typical := make([]float64, means.Cols), make([]float64, means.Cols), b.Data.TypicalColumns()
	for k := range means.Rows {
		// Each snapshot takes its own quantile of what the data's rows leave undecided, on both sides.
		spread := mathext.NormalQuantile(0.5 + (float64(k)+0.5)/float64(2*means.Rows))
		for _, side := range []float64{-spread, spread} {
			floats.AddScaledTo(draw, means.Row(k), side, sd)
			floats.AddScaled(response, 0.5/float64(means.Rows), s.Fit().ToResponse(draw, b.Model.Observations.Mean, typical))
		}
	}

	f := Figure{X: lattice.x, Y: lattice.y}
	layer := b.heat(response, lattice.side, f.X, f.Y)
	layer.Smooth = true
	f.add(layer)
	f.Note = fmt.Sprintf("The predicted %s, %s.", b.Model.Family.Scale, source)
	if b.Data.ExposureName != "" {
		f.Note = fmt.Sprintf("The predicted %s, %s.", b.observedTitle(), source)
	}
	if b.Data.DatedResponse { // the colour bar may show times alone
		f.Note += " It ranges from " + b.responseRange(spanOf(response)) + "."
	}
	filled, hollow := Mark{Kind: Points, Style: Style{Colour: onHeat, Width: 2.6, Alpha: 0.85}}, Mark{Kind: Points, Style: Style{Colour: onHeat, Width: 2.6, Alpha: 0.85, Hollow: true}}
	x, y := b.unwrapped(b.mapInputs()[0]), b.unwrapped(b.mapInputs()[1])
	for _, i := range b.someRows() {
		dots := &hollow
		if b.Data.Response() == model.TwoClasses && b.Data.Y[i] == 1 {
			dots = &filled
		}
		dots.X, dots.Y = append(dots.X, x[i]), append(dots.Y, y[i])
	}
	if b.Data.Response() == model.TwoClasses {
		f.Note += " Filled dots: " + shortened(b.className(1)) + "."
	}
	f.add(filled, hollow)
	f.Alt = fmt.Sprintf("A map over %s and %s. %s", f.X.Title, f.Y.Title, f.Note)
	return f
}
