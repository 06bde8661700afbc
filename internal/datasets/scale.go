package datasets

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/linalg"
)

// SetInputs completes a data set that has its Layout and Sources.
func (d *Dataset) SetInputs(rows NewRows) {
	d.Raw, d.Rows, d.InputNames = rows.Raw, rows.Rows, InputNames(d.Sources)
	c := 0
	for _, source := range d.Sources {
		for range source.InputCount() {
			centre, spread := d.centreAndSpread(source, d.Column(c))
			d.Centre, d.Spread, c = append(d.Centre, centre), append(d.Spread, spread), c+1
		}
	}
	d.Scaled = d.Scale(d.Raw)
	if d.Grid > 0 {
		d.Exposure = slices.Repeat([]float64{1 / float64(d.Grid*d.Grid)}, d.Raw.Rows)
	}
}

// centreAndSpread standardise one column.
func (d *Dataset) centreAndSpread(source Source, column []float64) (centre, spread float64) {
	for i, v := range column {
		column[i] = source.Unwrapped(v)
	}
	switch {
	case d.Grid > 0:
		return 0, cmp.Or(float64(d.Grid-1), 1)
	// Indicators are left alone: scaled, a rare category would be far from everything.
	case d.Standardise && source.Levels == nil && !source.Unused() && slices.Min(column) < slices.Max(column):
		centre, spread = stat.MeanStdDev(column, nil)
	}
	return centre, cmp.Or(spread, 1)
}

// Scale maps inputs from the data's units to the kernel's. A missing one, which the model does not use, becomes the first row's.
func (d *Dataset) Scale(raw linalg.Dense) linalg.Dense {
	scaled := linalg.NewDense(raw.Rows, raw.Cols)
	for i := range raw.Rows {
		for c, v := range raw.Row(i) {
			scaled.Row(i)[c] = (v - d.Centre[c]) / d.Spread[c]
		}
	}
	c := 0
	for _, source := range d.Sources {
		width := source.InputCount()
		for i := 0; i < raw.Rows && source.Role != ""; i++ {
			if source.Role == Aside {
				clear(scaled.Row(i)[c : c+width])
			} else {
				scaled.Row(i)[c] = (source.Unwrapped(raw.Row(i)[c]) - d.Centre[c]) / d.Spread[c]
			}
		}
		c += width
	}
	for i := 0; i < raw.Rows && d.Scaled.Rows > 0; i++ {
		for c, v := range scaled.Row(i) {
			if math.IsNaN(v) {
				scaled.Row(i)[c] = d.Scaled.Row(0)[c]
			}
		}
	}
	return scaled
}
