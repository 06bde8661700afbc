package table

import (
	"math"
	"slices"

	"gradlab/internal/datasets/days"
)

// As returns a column as the kind that is needed of it, where its cells allow both: 20240131 as a number or a date,
// and true or false as 1 or 0. Otherwise it returns the column as it is.
func (t *Table) As(c *Column, kind Kind) *Column {
	if c.Kind == kind {
		return c
	}
	other := *c
	other.Kind, other.Levels, other.Fault = kind, nil, nil
	var r reading
	switch {
	case kind == Date && c.Kind == Number && c.Fault == nil:
		r, _ = t.asCompactDates(c)
	case kind == Number && c.Kind == Date:
		r = t.readNumbers(c)[point]
	case kind == Number && c.Kind == Text && c.Fault == nil:
		r = t.readCells(c, func(i int) float64 { return truthOf(c.Cells[i]) })
	}
	if r.values == nil || r.failed > 0 {
		return c
	}
	other.Values = r.values
	return &other
}

// AsDatesAmong reads a column of new rows as dates like some known ones, which settle what its own few cells cannot:
// that Jan-25 is a month, and its century. A column that is no dates is returned as it is.
func (t *Table) AsDatesAmong(c *Column, known []float64) *Column {
	known = slices.DeleteFunc(slices.Clone(known), math.IsNaN)
	wasNumber := c.Kind == Number
	if c = t.As(c, Date); c.Fault != nil || len(known) == 0 {
		return c
	}
	dated := *c
	dated.Values = slices.Clone(c.Values)
	if c.Kind == Text && !slices.ContainsFunc(known, func(day float64) bool { return days.Time(day).Day() != 1 }) {
		if r := t.readDates(c, dayFirst); r.failed == 0 {
			dated.Kind, dated.Levels, dated.Values = Date, nil, r.values
			t.ForgetNotesOn(c)
			t.note("In %.60q, the cells were read as months, since the data's are.", c.Name)
		}
	}
	if dated.Kind != Date {
		return c
	}
	if i := slices.IndexFunc(dated.Values, days.IsDate); wasNumber && i >= 0 {
		t.note("In %.60q, numbers were read as dates, since the data's are: %s is %s.", c.Name, c.Cells[i], days.Time(dated.Values[i]).Format(longDate))
	}
	from := days.Time((slices.Min(known)+slices.Max(known))/2).Year() - 50
	places := t.shortYearsIn(&dated)
	if slices.ContainsFunc(places, func(i int) bool { year := days.Time(dated.Values[i]).Year(); return year < from || year > from+99 }) {
		t.ForgetNotesOn(c)
		t.moveIntoCentury(&dated, places, from)
	}
	return &dated
}

// LevelFinder returns a function that finds a cell's place among another table's categories, or -1. Where the text is
// not among them, it takes the one category that is the same but for case and spacing, or is the same number or truth.
func (c *Column) LevelFinder(levels []string) func(i int) int {
	exact, byMeaning := make(map[string]int, len(levels)), map[any]int{}
	for at, level := range levels {
		exact[level] = at
	}
	return func(i int) int {
		if at, found := exact[c.Cells[i]]; found {
			return at
		}
		if len(byMeaning) == 0 {
			for at, level := range levels {
				if _, twice := byMeaning[meaningOf(level)]; twice {
					at = -1
				}
				byMeaning[meaningOf(level)] = at
			}
		}
		if at, found := byMeaning[meaningOf(c.Cells[i])]; found && !isMissing(c.Cells[i], false) {
			return at
		}
		return -1
	}
}

// meaningOf is a number, or else folded text.
func meaningOf(cell string) any {
	folded := Fold(cell)
	if slices.Contains([]string{"true", "false", "yes", "no"}, folded) {
		return truthOf(folded)
	}
	if number := parseNumber(cell, point); !math.IsNaN(number) && !hasSign(cell) {
		return number
	}
	return folded
}
