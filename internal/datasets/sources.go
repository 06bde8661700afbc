package datasets

import (
	"math"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Source is a column of a file that inputs are made from. Text, which has Levels, becomes an indicator for each.
type Source struct {
	Name string
	// Kind is a table.Kind.
	Kind   string
	Levels []string
	// HundredPercent is the value that 100% has, if the column had percentages: 100 or 1.
	HundredPercent float64
	Role           Role
	// West is where a longitude's 360 degrees begin: in the widest gap between the rows.
	West float64
}

// Role marks a source that is more, or less, than a plain input.
type Role string

// The roles.
const (
	// Aside is shown in files, and has no effect.
	Aside Role = "aside"
	// TableRow says which row of the user's own covariance a row is.
	TableRow Role = "table row"
	// Coordinate is one of a pair in the same units. WholeLongitude is a longitude that goes all the way round.
	Coordinate     Role = "coordinate"
	Longitude      Role = "longitude"
	WholeLongitude Role = "whole longitude"
	Latitude       Role = "latitude"
)

// InputCount is how many inputs the source makes.
func (s Source) InputCount() int { return max(1, len(s.Levels)) }

// Unused says that no kernel of the inputs sees the source.
func (s Source) Unused() bool { return s.Role == Aside || s.Role == TableRow }

// Unwrapped adds whole turns to a longitude, so that neighbours across ±180° are near each other.
func (s Source) Unwrapped(v float64) float64 {
	if s.Role != Longitude && s.Role != WholeLongitude {
		return v
	}
	return v - 360*math.Floor((v-s.West)/360)
}

// NumberSources returns a source for each named column of numbers.
func NumberSources(names []string) (sources []Source) {
	for _, name := range names {
		sources = append(sources, Source{Name: name, Kind: "numbers"})
	}
	return sources
}

// NewRows are rows to be predicted, with their numbers in their file.
type NewRows struct {
	Rows []int
	Raw  linalg.Dense
	// Y is set where rows are held out, and Exposure where the file has that or the trials. NaN is a missing one.
	Y, Exposure []float64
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
	some := NewRows{Raw: linalg.NewDense(len(rows), r.Raw.Cols)}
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
	case d.Grid > 0:
		return 1 / float64(d.Grid*d.Grid)
	case model.FamilyNamed(d.Likelihood).Response == model.Successes:
		return math.NaN()
	}
	return 1
}

// InputNames lists the inputs that sources make.
func InputNames(sources []Source) (names []string) {
	for _, s := range sources {
		if s.Levels == nil {
			names = append(names, s.Name)
		}
		for _, level := range s.Levels {
			names = append(names, s.Name+"="+level)
		}
	}
	return names
}
