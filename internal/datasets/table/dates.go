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
		layouts[order] = append(layouts[order], time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02 15:04:05Z07:00", "2006-01",
			"2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 Z0700", "2006-01-02 15:04:05 UTC",
			"20060102T150405", "20060102T150405Z", "Jan 2006", "January 2006", "Jan-2006", "2006年1月")
	}
	return layouts
}()

var mightBeDate = regexp.MustCompile(`^(\d{1,4}[-/. ]\w+[-/. ]\d|\d{4}-\d\d$|\pL{3,9} \d+,? \d|\d{8}T\d|\d\d[A-Za-z]{3}\d{4}|\d{4}[年년]|` +
	`(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[ -]\d{4}$)`)

// dateParser returns days since 1970, or NaN. It tries first the layout that last worked.
func dateParser(order int) func(cell string) float64 {
	layouts, last := dateLayouts[order], 0
	return func(cell string) float64 {
		for k := range layouts {
			if k == 1 && !mightBeDate.MatchString(cell) { // which is quicker than trying all the others
				break
			}
			if date, err := time.Parse(layouts[(last+k)%len(layouts)], cell); err == nil {
				last = (last + k) % len(layouts)
				return days.Of(date)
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

// asCompactDates reads a column's numbers as dates, in the layout that its middle one has the digits for.
func (c *Column) asCompactDates() (r reading, digits int) {
	present := slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN)
	if len(present) == 0 {
		return r, 0
	}
	digits = len(strconv.FormatFloat(present[len(present)/2], 'f', -1, 64))
	if compactLayouts[digits] == "" {
		return r, 0
	}
	return c.read(nil, func(i int) float64 { return compactDate(c.Values[i], digits) }), digits
}

// findCompactDates turns numbers such as 20240131 into dates. As numbers they would leap at the end of each month.
func (t *Table) findCompactDates(c *Column) {
	r, digits := c.asCompactDates()
	present := len(c.Values) - c.Missing()
	if digits == 0 || 5*r.failed > present {
		return
	}
	// One number of six digits in eight is a month, in the range of the years. So it takes several, in more than one year.
	if digits == 6 {
		months := slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(r.values), math.IsNaN))))
		if r.failed > 0 || len(months) < 6 || days.Time(months[0]).Year() == days.Time(months[len(months)-1]).Year() {
			return
		}
	}
	const overrule = "if they are not dates, set dates to none (--dates)"
	if r.failed > 0 {
		c.Fault = t.Complain(c, r.first, "%.40q is no date, in a column of numbers that are; mend it, or %s", c.Cells[r.first], overrule)
	} else {
		i := slices.IndexFunc(r.values, func(v float64) bool { return !math.IsNaN(v) })
		t.note("In %.60q, numbers were read as dates: %s is %s; %s.", c.Name, c.Cells[i], days.Time(r.values[i]).Format("2 January 2006"), overrule)
	}
	c.Kind, c.Values = Date, r.values
}

var twoDigitYear = regexp.MustCompile(`^\d\d?[-/ ]\w+[-/ ]\d\d( |$)`)

// noteDates points out what a column of dates leaves in doubt.
func (t *Table) noteDates(c *Column) {
	if i := slices.IndexFunc(c.Cells, twoDigitYear.MatchString); i >= 0 && !math.IsNaN(c.Values[i]) {
		t.note("In %.60q, years of two digits were put between 1969 and 2068: %.40q is in %d.", c.Name, c.Cells[i], days.Time(c.Values[i]).Year())
	}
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
