package table

import (
	"math"
	"slices"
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
