package table

import (
	"math"
	"slices"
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
		r, _ = c.asCompactDates()
	case kind == Number && c.Kind == Date:
		r = c.readNumbers(t.Budget.Yield)[point]
	case kind == Number && c.Kind == Text && c.Fault == nil:
		r = c.read(t.Budget.Yield, func(i int) float64 { return truthOf(c.Cells[i]) })
	}
	if r.values == nil || r.failed > 0 {
		return c
	}
	other.Values = r.values
	return &other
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
