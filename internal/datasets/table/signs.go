package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gradlab/internal/datasets/table/xlsx"
)

// finishNumbers deals with what a column's numbers are marked as.
func (t *Table) finishNumbers(c *Column) {
	if i := slices.IndexFunc(c.Values, func(v float64) bool { return math.Abs(v) > 1e25 }); i >= 0 {
		c.Fault = t.Complain(c, i, "%.40q is beyond ±1e25; rescale the column", c.Cells[i])
		return
	}
	t.scalePercentages(c)
	t.checkCurrencies(c)
	for i, cell := range c.Cells {
		if withMinus(cell) != cell && !math.IsNaN(c.Values[i]) {
			t.note("In %.60q, %.40q was read as %g, as in accounts.", c.Name, cell, c.Values[i])
			break
		}
	}
	if c.Booleans = slices.Contains(c.kinds, xlsx.Boolean); c.Booleans {
		t.note("In %.60q, TRUE is 1 and FALSE is 0.", c.Name)
	}
	if slices.Contains(c.kinds, xlsx.Time) {
		t.note("%.60q holds times, which are in days: 12:00 is 0.5.", c.Name)
	}
	if c.Fault == nil && t.options.Dates != "none" && !slices.ContainsFunc(c.Cells, hasSign) {
		t.findCompactDates(c)
	}
}

func isCurrency(r rune) bool { return r == '$' || (r > unicode.MaxASCII && unicode.Is(unicode.Sc, r)) }

func hasSign(cell string) bool {
	return strings.ContainsFunc(cell, func(r rune) bool { return r == '%' || r == '％' || isCurrency(r) })
}

func (t *Table) checkCurrencies(c *Column) {
	first, sign := -1, rune(0)
	for i, cell := range c.Cells {
		at := strings.IndexFunc(cell, isCurrency)
		if at < 0 {
			continue
		}
		if own := []rune(cell[at:])[0]; first < 0 {
			first, sign = i, own
		} else if own != sign {
			c.Fault = t.Complain(c, i, "%.40q is in another currency than %.40q above it; convert the column to one", cell, c.Cells[first])
			return
		}
	}
	if first >= 0 {
		t.note("In %.60q, signs of currency were dropped: %.40q is %g.", c.Name, c.Cells[first], c.Values[first])
	}
}

// HundredPercentAt returns what 100% would be stored as in a cell that is marked as a percentage, and 0 for any other.
func (c *Column) HundredPercentAt(i int) float64 {
	switch kind := c.kindAt(i); {
	case kind == xlsx.Fraction:
		return 1
	case kind == xlsx.Points || (kind == xlsx.Text && strings.ContainsAny(c.Cells[i], "%％")):
		return 100
	}
	return 0
}

// scalePercentages puts a column's percentages on one scale: a workbook's 0.05 if it has such cells, and otherwise the 5 of "5%".
func (t *Table) scalePercentages(c *Column) {
	unmarked := -1
	for i, v := range c.Values {
		switch own := c.HundredPercentAt(i); {
		case own == 1 || (own == 100 && c.HundredPercent == 0):
			c.HundredPercent = own
		case own == 0 && unmarked < 0 && !math.IsNaN(v) && v != 0:
			unmarked = i
		}
	}
	if c.HundredPercent == 0 {
		return
	}
	for i, v := range c.Values {
		if own := c.HundredPercentAt(i); own != 0 {
			c.Values[i] = Rescale(v, own, c.HundredPercent)
		}
	}
	t.note("In %.60q, 5%% is %g.", c.Name, Rescale(5, 100, c.HundredPercent))
	if unmarked >= 0 {
		t.note("In %.60q, not every number is marked as a percentage: the %.40s in row %d was taken for %g%%.",
			c.Name, c.Cells[unmarked], t.Rows[unmarked], Rescale(c.Values[unmarked], c.HundredPercent, 100))
	}
}

// Rescale converts a percentage between scales, each given as its 100%. It moves the point, since 0.07 × 100 is not 7.
func Rescale(value, from, to float64) float64 {
	if from == to {
		return value
	}
	shift := "e2"
	if to < from {
		shift = "e-2"
	}
	moved, err := strconv.ParseFloat(strconv.FormatFloat(value, 'f', -1, 64)+shift, 64)
	if err != nil {
		return math.NaN()
	}
	return moved
}
