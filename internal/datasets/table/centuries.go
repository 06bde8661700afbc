package table

import (
	"math"
	"regexp"
	"slices"

	"gradlab/internal/datasets/days"
)

// firstShortYear begins the hundred years that a year of two digits is in, unless its column shows otherwise. It is Go's and C's.
const firstShortYear = 1969

var fullYear = regexp.MustCompile(`\p{Nd}{4}`)

// shortYearsIn lists the dates of a column whose years have two digits.
func (t *Table) shortYearsIn(c *Column) (places []int) {
	for i, cell := range c.Cells {
		t.Budget.Yield.Every(rowsInTurn, i)
		if !math.IsNaN(c.Values[i]) && !fullYear.MatchString(cell) && !looksLikeNumber(cell) {
			places = append(places, i)
		}
	}
	return places
}

// moveIntoCentury puts some of a column's dates in the hundred years from one on.
func (t *Table) moveIntoCentury(c *Column, places []int, from int) {
	for _, i := range places {
		date := days.Time(c.Values[i])
		centuries := math.Floor(float64(date.Year()-from) / 100)
		c.Values[i] = days.Of(date.AddDate(-100*int(centuries), 0, 0))
	}
	t.note("In %.60q, years of two digits were put between %d and %d: %.40q is in %d.", c.Name, from, from+99, c.Cells[places[0]], days.Time(c.Values[places[0]]).Year())
}

// settleCentury keeps a series that runs from 68 on to 69 in one piece, by beginning the century after its widest gap.
func (t *Table) settleCentury(c *Column) {
	const nearYears = 5
	places := t.shortYearsIn(c)
	if places == nil {
		return
	}
	var years []int
	for _, i := range places {
		years = append(years, days.Time(c.Values[i]).Year())
	}
	years = slices.Compact(slices.Sorted(slices.Values(years)))
	from := firstShortYear
	if widest := years[0] + 100 - years[len(years)-1]; widest <= nearYears {
		for k, year := range years[1:] {
			if gap := year - years[k]; gap > widest {
				from, widest = year-100, gap
			}
		}
	}
	t.moveIntoCentury(c, places, from)
}
