package datasets

import (
	"math"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// NewRows are rows to be predicted, with their numbers in their file.
type NewRows struct {
	Rows []int
	Raw  linalg.Dense
	// Y is set where rows are held out, and Exposure where the file has that or the trials. NaN is a missing one.
	Y, Exposure []float64
	// Columns has those that a script predicts from, at least. NaN is a gap.
	Columns map[string][]float64
	// Written has the columns of a second file. They are not stored.
	Written []WrittenColumn
}

// WrittenColumn is a column as its file has it.
type WrittenColumn struct {
	Name  string
	Cells []string
}

// HeldOut lists the rows that have a response.
func (r NewRows) HeldOut() (rows []int) {
	for i, y := range r.Y {
		if !math.IsNaN(y) {
			rows = append(rows, i)
		}
	}
	return rows
}

// Some returns a few of the rows.
func (r NewRows) Some(rows []int) NewRows {
	some := NewRows{Raw: linalg.NewDense(len(rows), r.Raw.Cols), Columns: model.SomeRows(r.Columns, rows...)}
	for k, i := range rows {
		copy(some.Raw.Row(k), r.Raw.Row(i))
		some.Rows = append(some.Rows, r.Rows[i])
		if r.Y != nil {
			some.Y = append(some.Y, r.Y[i])
		}
		if r.Exposure != nil {
			some.Exposure = append(some.Exposure, r.Exposure[i])
		}
	}
	return some
}

// MostScored bounds the held-out rows that are scored.
const MostScored = 2000

// Scored returns the held-out rows, or an even selection of them.
func (d *Dataset) Scored() NewRows {
	var rows []int
	held := d.Unobserved.HeldOut()
	for _, k := range linalg.Spread(len(held), MostScored) {
		rows = append(rows, held[k])
	}
	return d.Unobserved.Some(rows)
}

// ExposureOf is a new row's exposure or trials. Without them it is 1, or NaN for trials, which cannot be guessed.
func (d *Dataset) ExposureOf(rows NewRows, i int) float64 {
	switch {
	case rows.Exposure != nil && !math.IsNaN(rows.Exposure[i]):
		return rows.Exposure[i]
	case d.Grid > 0 && d.Source == "":
		return 1 / float64(d.Grid*d.Grid)
	case d.Response() == model.Successes:
		return math.NaN()
	}
	return 1
}
