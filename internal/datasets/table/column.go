package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gradlab/internal/turn"
)

// Kind is how a column was read.
type Kind string

// The kinds.
const (
	Number Kind = "numbers"
	Date   Kind = "dates"
	Text   Kind = "text"
	Empty  Kind = "empty"
)

// Column is one column of a table.
type Column struct {
	Name  string
	Kind  Kind
	Cells []string
	// Values has NaN for a missing cell. A date is days since 1970, and text is its index among the sorted Levels.
	Values   []float64
	Levels   []string
	RowNames bool
	// Fault says why the column cannot be used as it stands. It matters only if the column is used.
	Fault error
}

// Missing counts the cells without a value.
func (c *Column) Missing() (count int) {
	for _, v := range c.Values {
		if math.IsNaN(v) {
			count++
		}
	}
	return count
}

// reading is a column under one way of parsing, with how many cells it fails on, and the first.
type reading struct {
	values        []float64
	failed, first int
}

func (c *Column) read(yield turn.Yield, parse func(string) float64) reading {
	const cellsInTurn = 512
	yield.Now()
	r := reading{values: make([]float64, len(c.Cells))}
	for i, cell := range c.Cells {
		yield.Every(cellsInTurn, i)
		if r.values[i] = parse(cell); math.IsNaN(r.values[i]) && !isMissing(cell, true) {
			r.failed++
			if r.failed == 1 {
				r.first = i
			}
		}
	}
	return r
}

// readings holds a column under both conventions, of decimals or of dates.
type readings [2]reading

// disagreement returns the first cell that they read differently, when neither reads more cells than the other.
func (r readings) disagreement() int {
	for i, v := range r[0].values {
		if other := r[1].values[i]; r[0].failed == r[1].failed && v != other && !math.IsNaN(v) && !math.IsNaN(other) {
			return i
		}
	}
	return -1
}

// better returns the convention that reads more cells, or -1.
func (r readings) better() int {
	return [3]int{0, -1, 1}[1+cmp.Compare(r[0].failed, r[1].failed)]
}

// interpret types every column. A cell such as 1,234 or 01/02/2024 is read as the file's other cells settle it.
func (t *Table) interpret(delimiter byte, o Options) error {
	asText := map[*Column]bool{}
	for _, name := range o.Text {
		c, err := t.Find(name)
		if err != nil {
			return err
		}
		asText[c] = true
	}
	both, evidence := map[*Column]readings{}, map[Kind][2]bool{}
	for _, c := range t.Columns {
		if r, ok := c.classify(asText[c], t.Budget.Yield); ok {
			both[c] = r
			if way := r.better(); way >= 0 && r[way].failed == 0 {
				seen := evidence[c.Kind]
				seen[way] = true
				evidence[c.Kind] = seen
			}
		}
	}
	for _, c := range t.Columns {
		if r, ok := both[c]; ok {
			t.Budget.Yield.Now()
			given := slices.Index([]string{"point", "comma"}, o.Decimal)
			if c.Kind == Date {
				given = slices.Index([]string{"dmy", "mdy"}, o.Dates)
			}
			t.settle(c, r, given, evidence[c.Kind], delimiter)
		}
	}
	return nil
}

// classify sets the column's kind. It returns both readings of numbers or dates; anything else it finishes.
func (c *Column) classify(asText bool, yield turn.Yield) (readings, bool) {
	present := 0
	for _, cell := range c.Cells {
		if !isMissing(cell, true) {
			present++
		}
	}
	if !asText && present > 0 {
		r := readings{c.read(yield, func(s string) float64 { return parseNumber(s, point) })}
		r[1] = r[0]
		if slices.ContainsFunc(c.Cells, func(s string) bool { return strings.ContainsAny(s, ".,") }) {
			r[1] = c.read(yield, func(s string) float64 { return parseNumber(s, comma) })
		}
		c.Kind = Number
		if 2*min(r[0].failed, r[1].failed) > present {
			c.Kind, r = Date, readings{c.read(yield, dateParser(dayFirst)), c.read(yield, dateParser(monthFirst))}
		}
		if 2*min(r[0].failed, r[1].failed) <= present {
			return r, true
		}
	}

	c.Levels = slices.Compact(slices.Sorted(slices.Values(c.Cells)))
	c.Levels = slices.DeleteFunc(c.Levels, func(level string) bool { return isMissing(level, present == 0) })
	c.Values = c.read(yield, func(cell string) float64 {
		if index, found := slices.BinarySearch(c.Levels, cell); found {
			return float64(index)
		}
		return math.NaN()
	}).values
	c.Kind = Text
	if len(c.Levels) == 0 {
		c.Kind = Empty
	}
	return readings{}, false
}

func (t *Table) settle(c *Column, r readings, way int, evidence [2]bool, delimiter byte) {
	doubtful := r.disagreement()
	switch {
	case way >= 0:
	case doubtful < 0:
		way = max(0, r.better())
	case evidence[0] != evidence[1]:
		way = slices.Index(evidence[:], true)
	case c.Kind == Date:
		way, c.Fault = 0, t.Complain(c, doubtful, "%.40q could have the day or the month first; set dates to dmy or mdy", c.Cells[doubtful])
	case !strings.Contains(c.Cells[doubtful], ","):
		way = point
	case delimiter == ';':
		way = comma
	default:
		way, c.Fault = point, t.Complain(c, doubtful, "the comma in %.40q could mark decimals or thousands; set decimal to comma or point", c.Cells[doubtful])
	}
	c.Values = r[way].values
	first := r[way].first
	if r[way].failed > 0 {
		c.Fault = t.Complain(c, first, "%.40q does not read like the column's other %s; mend it, empty it, or have the column read as text", c.Cells[first], c.Kind)
	} else if c.Fault == nil && c.Kind == Number && doubtful >= 0 && (way == comma || delimiter == ';' || strings.Contains(c.Cells[doubtful], ",")) {
		t.note("In %.60q, %.40q was read as %g.", c.Name, c.Cells[doubtful], c.Values[doubtful])
	}
	if i := slices.IndexFunc(c.Values, func(v float64) bool { return math.Abs(v) > 1e25 }); i >= 0 && c.Fault == nil {
		c.Fault = t.Complain(c, i, "%.40q is beyond ±1e25; rescale the column", c.Cells[i])
	}
	if i := slices.IndexFunc(c.Cells, func(s string) bool { return strings.ContainsAny(s, "%$€£") }); i >= 0 && c.Fault == nil {
		t.note("In %.60q, signs of currency and per cent were dropped: %.40q is %g.", c.Name, c.Cells[i], c.Values[i])
	}
}
