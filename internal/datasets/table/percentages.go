package table

import (
	"math"
	"strconv"
	"strings"

	"gradlab/internal/datasets/table/xlsx"
)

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
