package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets/table/xlsx"
)

// interpret types every column. A cell such as 1,234 or 01/02/2024 is read as the file's other cells settle it.
func (t *Table) interpret() error {
	asText := map[*Column]bool{}
	for _, name := range t.options.Text {
		c, err := t.Find(name)
		if err != nil {
			return err
		}
		asText[c] = true
	}
	both, evidence := map[*Column]readings{}, map[Kind][2]bool{}
	for _, c := range t.Columns {
		if r, ok := t.classify(c, asText[c]); ok {
			both[c] = r
			if way := r.better(); way >= 0 && r[way].failed == 0 {
				seen := evidence[c.Kind]
				seen[way] = true
				evidence[c.Kind] = seen
			}
		}
	}
	for _, c := range t.Columns {
		t.Budget.Yield.Now()
		if r, ok := both[c]; ok {
			t.settle(c, r, evidence[c.Kind])
		}
		var periods periods
		if c.Kind == Date {
			periods = t.checkPeriods(c)
		}
		t.findBrokenFormulas(c)
		switch {
		case c.Fault != nil:
		case c.Kind == Number:
			t.finishNumbers(c)
		case c.Kind == Date:
			t.settleCentury(c)
			t.notePeriods(c, periods)
			t.noteSwappedDates(c)
		case c.Kind == Text && !asText[c]:
			t.joinSpellings(c)
		}
	}
	return nil
}

// classify sets the column's kind. It returns both readings of numbers or dates; anything else it finishes.
func (t *Table) classify(c *Column, asText bool) (readings, bool) {
	present := 0
	for i := range c.Cells {
		if !c.lacks(i) {
			present++
		}
	}
	if !asText && present > 0 {
		r := t.readNumbers(c)
		c.Kind = Number
		if 2*min(r[0].failed, r[1].failed) > present {
			c.Kind, r = Date, readings{t.readDates(c, dayFirst), t.readDates(c, monthFirst)}
		}
		if 2*min(r[0].failed, r[1].failed) <= present {
			return r, true
		}
	}
	t.readCategories(c, present == 0)
	return readings{}, false
}

// readNumbers takes a workbook's own numbers as they are stored, whatever marks decimals in its text.
func (t *Table) readNumbers(c *Column) readings {
	booleans := slices.Contains(c.kinds, xlsx.Boolean)
	// Brackets are a minus only beside numbers without them. Otherwise they may hold errors, or label categories.
	accounts := slices.ContainsFunc(c.Cells, func(cell string) bool { return withMinus(cell) == cell && looksLikeValue(cell) })
	under := func(decimal int) reading {
		return t.readCells(c, func(i int) float64 {
			switch cell := c.Cells[i]; {
			case c.kindAt(i).IsNumber():
				number, _ := strconv.ParseFloat(cell, 64) // it was written from a number
				return number
			case booleans && !math.IsNaN(truthOf(cell)):
				return truthOf(cell)
			case accounts:
				return parseNumber(withMinus(cell), decimal)
			default:
				return parseNumber(cell, decimal)
			}
		})
	}
	r := readings{under(point)}
	r[comma] = r[point]
	if slices.ContainsFunc(c.Cells, func(cell string) bool { return strings.ContainsAny(cell, ".,．，") }) {
		r[comma] = under(comma)
	}
	return r
}

func (t *Table) readDates(c *Column, order int) reading {
	parse := dateParser(order)
	return t.readCells(c, func(i int) float64 { return parse(c.Cells[i]) })
}

// settle chooses between a column's readings.
func (t *Table) settle(c *Column, r readings, evidence [2]bool) {
	way := slices.Index([]string{"point", "comma"}, t.options.Decimal)
	if c.Kind == Date {
		way = slices.Index([]string{"dmy", "mdy"}, t.options.Dates)
	}
	doubtful := r.disagreement()
	switch {
	case way >= 0:
	case doubtful < 0:
		way = max(0, r.better())
	case evidence[0] != evidence[1]:
		way = slices.Index(evidence[:], true)
	case c.Kind == Date:
		way, c.Fault = 0, t.Complain(c, doubtful, "%.40q could have the day or the month first; set dates to dmy or mdy (--dates)", c.Cells[doubtful])
	case !strings.Contains(c.Cells[doubtful], ","):
		way = point
	case t.delimiter == ';':
		way = comma
	default:
		way = point
		c.Fault = t.Complain(c, doubtful, "the comma in %.40q could mark decimals or thousands; set decimal to comma or point (--decimal)", c.Cells[doubtful])
	}
	c.Values = r[way].values
	first := r[way].first
	if r[way].failed > 0 {
		advice := "mend it, empty it, or have the column read as text (--text)"
		if t.sought.Response != "" { // new rows need each cell, as the data had it
			advice = "mend it, or remove the row"
		}
		c.Fault = t.Complain(c, first, "%.40q does not read like the column's other %s; %s", c.Cells[first], c.Kind, advice)
	} else if c.Fault == nil && c.Kind == Number && doubtful >= 0 && (way == comma || t.delimiter == ';' || strings.Contains(c.Cells[doubtful], ",")) {
		t.note("In %.60q, %.40q was read as %g.", c.Name, c.Cells[doubtful], c.Values[doubtful])
	}
}

// findBrokenFormulas faults a cell that should have a value, so that it is neither missing nor a category.
func (t *Table) findBrokenFormulas(c *Column) {
	if i := slices.Index(c.kinds, xlsx.Uncomputed); i >= 0 {
		c.Fault = t.Complain(c, i, "its formula has no stored value, since no spreadsheet has computed it; open the workbook in one, recalculate, and save it")
	} else if i := slices.IndexFunc(c.Cells, isErrorValue); i >= 0 {
		c.Fault = t.Complain(c, i, "%.40q is a spreadsheet's error; mend the cell, or empty it", c.Cells[i])
	}
}
