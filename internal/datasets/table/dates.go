package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"gradlab/internal/datasets/days"
	"gradlab/internal/datasets/table/xlsx"
)

// The two ways to order a date. Those that start with the year, or spell the month, read alike in both.
const (
	dayFirst = iota
	monthFirst
)

var dateLayouts = func() (layouts [2][]string) {
	either := []string{"2006-1-2", "2006/1/2", "2.1.2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "January 2, 2006",
		"2006.1.2", "Jan 2 2006", "January 2 2006", "2 Jan 06", "02Jan2006", "2006年1月2日", "2006년 1월 2일"}
	for order, own := range [2][]string{{"2/1/2006", "2-1-2006", "2/1/06"}, {"1/2/2006", "1-2-2006", "1/2/06"}} {
		for _, clock := range []string{"", " 15:04:05", " 15:04", " 3:04 PM", " 3:04:05 PM"} {
			for _, date := range slices.Concat(own, either) {
				layouts[order] = append(layouts[order], date+clock)
			}
		}
		layouts[order] = append(layouts[order], time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02 15:04:05Z07:00",
			"2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 Z0700", "2006-01-02 15:04:05 UTC",
			"20060102T150405", "20060102T150405Z")
	}
	return layouts
}()

// longDate is how a note writes a date, in which nothing is in doubt.
const longDate = "2 January 2006"

var mightBeDay = regexp.MustCompile(`^(\d{1,4}[-/. ]\w+[-/. ]\d|\pL{3,9} \d+,? \d|\d{8}T\d|\d\d[A-Za-z]{3}\d{4}|\d{4}[年년])`)

// dateParser returns days since 1970, or NaN. It tries first the layout that last worked.
func dateParser(order int) func(cell string) float64 {
	layouts, last := dateLayouts[order], 0
	return func(cell string) float64 {
		for k := range layouts {
			if date, err := time.Parse(layouts[(last+k)%len(layouts)], cell); err == nil {
				last = (last + k) % len(layouts)
				return days.Of(date)
			}
			if k > 0 {
				continue
			}
			if p, ok := parsePeriod(cell); ok {
				return p.start()
			} else if !mightBeDay.MatchString(cell) { // which is quicker than trying all the others
				break
			}
		}
		return math.NaN()
	}
}

// The years in which a row of digits is taken for a date.
const firstYear, lastYear = 1800, 2199

// compactLayouts are the dates that are written as one number, by their digits.
var compactLayouts = map[int]string{6: "200601", 8: "20060102", 12: "200601021504", 14: "20060102150405"}

// compactDate reads 20240131 as days since 1970, and returns NaN for a number that is no date of this many digits.
func compactDate(number float64, digits int) float64 {
	date, err := time.Parse(compactLayouts[digits], strconv.FormatFloat(number, 'f', -1, 64))
	if err != nil || date.Year() < firstYear || date.Year() > lastYear || date.Nanosecond() != 0 {
		return math.NaN()
	}
	return days.Of(date)
}

// dottedMonth reads 2024.01 or 01.2024, which are numbers too, as days since 1970. It returns NaN for another number.
func dottedMonth(number float64) float64 {
	whole, fraction := math.Modf(number)
	year, month := whole, 100*fraction
	if whole <= 12 {
		year, month = 10_000*fraction, whole
	}
	if math.Abs(year-math.Round(year))+math.Abs(month-math.Round(month)) > 1e-6 || month < 0.5 || month > 12.5 {
		return math.NaN()
	}
	return compactDate(100*math.Round(year)+math.Round(month), 6)
}

// asCompactDates reads a column's numbers as dates, in the layout that its middle one has.
func (t *Table) asCompactDates(c *Column) (r reading, areMonths bool) {
	present := slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN)
	if len(present) == 0 {
		return r, false
	}
	middle := present[len(present)/2]
	if !math.IsNaN(dottedMonth(middle)) {
		return t.readCells(c, func(i int) float64 { return dottedMonth(c.Values[i]) }), true
	}
	digits := len(strconv.FormatFloat(middle, 'f', -1, 64))
	if compactLayouts[digits] == "" {
		return r, false
	}
	return t.readCells(c, func(i int) float64 { return compactDate(c.Values[i], digits) }), digits == 6
}

// showMonths says whether numbers that could be months are many and varied enough to be taken so. Those with a point
// must differ in their months too, as a rate that stays near 1.2015 does not.
func showMonths(numbers, dates []float64) bool {
	const fewest = 6
	distinct, years := map[float64]bool{}, map[int]bool{}
	for i, day := range dates {
		if math.IsNaN(day) {
			continue
		}
		date := days.Time(day)
		if numbers[i] != math.Floor(numbers[i]) {
			day = float64(date.Month())
		}
		distinct[day], years[date.Year()] = true, true
	}
	return len(distinct) >= fewest && len(years) > 1
}

// findCompactDates turns numbers such as 20240131 into dates. As numbers they would leap at the end of each month.
func (t *Table) findCompactDates(c *Column) {
	r, areMonths := t.asCompactDates(c)
	present := len(c.Values) - c.Missing()
	// One number of six digits in eight is a month, in the range of the years. So it takes several to show that these are.
	if r.values == nil || 5*r.failed > present || (areMonths && (r.failed > 0 || !showMonths(c.Values, r.values))) {
		return
	}
	const overrule = "if they are not dates, set dates to none (--dates)"
	if r.failed > 0 {
		c.Fault = t.Complain(c, r.first, "%.40q is no date, in a column of numbers that are; mend it, or %s", c.Cells[r.first], overrule)
	} else {
		i := slices.IndexFunc(r.values, func(v float64) bool { return !math.IsNaN(v) })
		t.note("In %.60q, numbers were read as dates: %s is %s; %s.", c.Name, c.Cells[i], days.Time(r.values[i]).Format(longDate), overrule)
	}
	c.Kind, c.Values = Date, r.values
}

// noteSwappedDates points out a workbook's dates that may have been converted in the wrong order.
func (t *Table) noteSwappedDates(c *Column) {
	// A spreadsheet that expects the other order converts the dates that it can, wrongly, and leaves the rest as text.
	stored, typed := 0, 0
	for i, kind := range c.kinds {
		if math.IsNaN(c.Values[i]) {
			continue
		}
		switch couldSwap := days.Time(c.Values[i]).Day() <= 12; {
		case kind == xlsx.Date && couldSwap:
			stored++
		case kind == xlsx.Text && !couldSwap:
			typed++
		default:
			return
		}
	}
	if stored > 1 && typed > 1 {
		t.note("In %.60q, dates after the 12th are text and the others are not. The spreadsheet may have swapped day and month in those others; check them.", c.Name)
	}
}
