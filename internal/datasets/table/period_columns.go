package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gradlab/internal/datasets/days"
)

// periods are those among a column's cells, in its order, with their places in it.
type periods struct {
	all    []period
	places []int
	// day is the first of its other dates, if it has any.
	day string
}

func (t *Table) periodsOf(c *Column) (found periods) {
	const bytesPerPeriod = 2 * 72 // with the room that a growing list leaves
	for i, cell := range c.Cells {
		t.Budget.Yield.Every(rowsInTurn, i)
		if p, ok := parsePeriod(cell); ok {
			if found.all == nil {
				t.Budget.Take(bytesPerPeriod * len(c.Cells))
			}
			found.all, found.places = append(found.all, p), append(found.places, i)
		} else if found.day == "" && !math.IsNaN(c.Values[i]) {
			found.day = cell
		}
	}
	return found
}

// asDay reads Jan-15 as 15 January, and returns its day in a leap year, or NaN if there is no such day.
func (p period) asDay() float64 {
	date := time.Date(2000, time.Month(p.number), p.year, 0, 0, 0, 0, time.UTC)
	if date.Day() != p.year {
		return math.NaN()
	}
	return float64(date.YearDay())
}

// mostlyStep says whether, under a reading, four in five of the changes from row to row are of at most so many days.
func (ps periods) mostlyStep(mostDays float64, reading func(period) float64) bool {
	small, changes := 0, 0
	for i, p := range ps.all[1:] {
		if before := ps.all[i]; p != before {
			changes++
			if math.Abs(reading(p)-reading(before)) <= mostDays {
				small++
			}
		}
	}
	return changes > 0 && 5*small >= 4*changes
}

// shortYears says what the two digits in cells such as Jan-15 are.
type shortYears int

const (
	surelyYears shortYears = iota
	likelyYears
	likelyDays
	noDates
)

// judgeShortYears goes by whether the numbers can be days, and by which reading puts the rows in sequence.
func (ps periods) judgeShortYears() shortYears {
	const halfMonth, longestQuarter, fewestBare = 16, 92, 12
	first := ps.all[0]
	if !first.hasShortYear() || first.span != month {
		return surelyYears
	}
	severalYears := slices.ContainsFunc(ps.all, func(p period) bool { return p.year != first.year })
	inSequence := severalYears && ps.mostlyStep(longestQuarter, period.start)
	switch {
	case first.order == "NN" && (!inSequence || len(ps.all) < fewestBare):
		return noDates
	case inSequence:
		return surelyYears
	case slices.ContainsFunc(ps.all, func(p period) bool { return p.yearDigits == 1 }):
		return likelyDays
	case ps.mostlyStep(halfMonth, period.asDay) && !slices.ContainsFunc(ps.all, func(p period) bool { return p.year == 0 || p.year > 31 }):
		return likelyDays
	case slices.ContainsFunc(ps.all, func(p period) bool { return math.IsNaN(p.asDay()) }):
		return surelyYears
	case first.order == "NM" || ps.fillMonths():
		return likelyDays
	}
	return likelyYears
}

// fillMonths says whether the two digits run from a month's first days to its last.
func (ps periods) fillMonths() bool {
	const firstDays, lastDays = 3, 29
	return slices.ContainsFunc(ps.all, func(p period) bool { return p.year <= firstDays }) && slices.ContainsFunc(ps.all, func(p period) bool { return p.year >= lastDays })
}

// areCodes says whether cells of two bare numbers are no months: several are past December, or each is a year and the next, as 2010/11 is.
func (ps periods) areCodes() bool {
	noMonths, seasons := map[period]bool{}, map[period]bool{}
	allSeasons := true
	for _, p := range ps.all {
		if p.order != "YN" && p.order != "NY" {
			return false
		}
		if math.IsNaN(p.start()) {
			noMonths[p] = true
		}
		if allSeasons = allSeasons && p.order == "YN" && p.number == (p.year+1)%100; allSeasons {
			seasons[p] = true
		}
	}
	return len(noMonths) > 1 || (allSeasons && len(seasons) > 1)
}

// checkPeriods makes text of a column whose cells only look like periods, and refuses one that mixes their lengths.
func (t *Table) checkPeriods(c *Column) periods {
	ps := t.periodsOf(c)
	if ps.all == nil {
		return ps
	}
	first, cell := ps.all[0], c.Cells[ps.places[0]]
	if years, codes := ps.judgeShortYears(), ps.areCodes(); ps.day == "" && (codes || years >= likelyDays) {
		if years == likelyDays {
			t.note("In %.60q, cells such as %.40q may be days without a year, so they were read as text. To use them as dates, write each with its year in full.", c.Name, cell)
		} else if codes {
			t.note("In %.60q, cells such as %.40q are not all months, so they were read as text. To use them as dates, write them as 2020-01-31 or 2020-W05.", c.Name, cell)
		}
		c.Fault = nil
		t.readCategories(c, false)
		return periods{}
	}
	isOdd := func(p period) bool {
		if ps.day != "" { // a month beside days is a date that lacks its day
			return p.weekday == 0 && (p.span != month || p.hasShortYear())
		}
		return p.span != first.span || (p.order == "NN" || p.order == "NM") && p.order != first.order
	}
	if k := slices.IndexFunc(ps.all, isOdd); k >= 0 && c.Fault == nil {
		c.Fault = t.Complain(c, ps.places[k], "%.40q is another kind of date than %.40q; keep the rows of one kind, and write them alike", c.Cells[ps.places[k]], cmp.Or(ps.day, cell))
	}
	return ps
}

// notePeriods says which day stands for a period, and what is in doubt.
func (t *Table) notePeriods(c *Column, ps periods) {
	if ps.all == nil || ps.all[0].weekday > 0 {
		return
	}
	first, i, doubt := ps.all[0], ps.places[0], ""
	if ps.judgeShortYears() == likelyYears {
		doubt = fmt.Sprintf(" The column does not show that %02d is a year; if it is a day, add the year.", first.year)
	} else if ps.mayBeQuarters() {
		doubt = " None is past April; if they are quarters, write them as 2015 Q1."
	}
	t.note("In %.60q, each %s was read as its first day: %.40q is %s.%s", c.Name, first.span, c.Cells[i], days.Time(c.Values[i]).Format(longDate), doubt)
}

// mayBeQuarters says whether bare numbers go up to 4 and no further, in more than one year.
func (ps periods) mayBeQuarters() bool {
	first := ps.all[0]
	return (first.order == "YN" || first.order == "NY") && slices.MaxFunc(ps.all, func(a, b period) int { return a.number - b.number }).number == 4 &&
		slices.ContainsFunc(ps.all, func(p period) bool { return p.year != first.year })
}
