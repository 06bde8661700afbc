package datasets

import (
	"math"
	"slices"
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

// SourceOf returns the column that an input was made from. It is empty for one that came from none.
func (d *Dataset) SourceOf(input int) Source {
	for _, source := range d.Sources {
		if input -= source.InputCount(); input < 0 {
			return source
		}
	}
	return Source{}
}

// InputWith returns the input whose source has a role, or −1.
func (d *Dataset) InputWith(role Role) int {
	input := 0
	for _, source := range d.Sources {
		if source.Role == role {
			return input
		}
		input += source.InputCount()
	}
	return -1
}

// NumberInputs lists the inputs that are numbers or dates, and that the model may use.
func (d *Dataset) NumberInputs() (inputs []int) {
	input := 0
	for _, source := range d.Sources {
		if source.Levels == nil && !source.Unused() {
			inputs = append(inputs, input)
		}
		input += source.InputCount()
	}
	return inputs
}

// TimeInput is where a periodic term goes unless evidence or a user says otherwise: along the first date, or else
// the first number.
func (d *Dataset) TimeInput() int {
	inputs := d.NumberInputs()
	if i := slices.IndexFunc(inputs, d.DatedInput); i >= 0 {
		return inputs[i]
	}
	return append(inputs, 0)[0]
}

// DatedInput says whether an input holds dates, as days since 1970.
func (d *Dataset) DatedInput(input int) bool { return d.SourceOf(input).Kind == "dates" }
