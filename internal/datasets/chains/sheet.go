package chains

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/turn"
)

// sheet is one file's columns, before its chains are found.
type sheet struct {
	file               string
	header             []string
	hasHeader, shifted bool
	numbers            table.Numbers
	// columns leaves out those that their names show to be of no use, and aside has the names of all that are not variables.
	columns []*column
	aside   []string
	// lines has each row's line in the file.
	lines []int
	// sections each begin at a header, so joined files have several. settings are from the comments since the last.
	sections []section
	settings map[string]string
	// leapfrogs has each row's n_leapfrog__, warm-up included, from the cell leapfrogCell. That is −1 if there is none.
	leapfrogs    []float64
	leapfrogCell int
	stanRuns     []StanRun
	needs        func(name string) bool
	// doubts are the notes that the user should check.
	notes, doubts []string
	budget        turn.Budget
	// shared says that the values are another sheet's too, and must not be changed.
	shared bool
}

// column holds numbers, or words as their places in labels.
type column struct {
	name   string
	cell   int
	values []float64
	labels []string
	places map[string]int
	// hasNumber says that some cell was a number, after which a word is a mistake.
	hasNumber bool
	// bookkeeping marks a statistic of the paths, which is read though it is no variable.
	bookkeeping bool
}

const bytesPerColumn = 320

func newSheet(file string, header []string, budget turn.Budget) *sheet {
	budget.Take(len(header) * bytesPerColumn)
	s := &sheet{file: file, header: header, budget: budget, sections: []section{{}}, settings: map[string]string{}}
	s.leapfrogCell = slices.Index(header, "n_leapfrog__")
	names, bookkeeping := s.readHeader()
	for c, name := range names {
		if bookkeeping[c] {
			s.aside = append(s.aside, name)
		}
		if !bookkeeping[c] || slices.Contains(pathNames, statisticName(name)) {
			s.columns = append(s.columns, &column{name: name, cell: c, bookkeeping: bookkeeping[c]})
		}
	}
	if slices.ContainsFunc(s.aside, func(name string) bool { return strings.EqualFold(name, ".log_weight") }) {
		s.note("The draws have weights, which these diagnostics do not use.")
	}
	return s
}

func (s *sheet) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.notes, note) {
		s.notes = append(s.notes, note)
	}
}

func (s *sheet) doubt(format string, args ...any) {
	s.doubts = append(s.doubts, fmt.Sprintf(format, args...))
}

func (s *sheet) add(row table.Row) error {
	s.budget.Yield.Now()
	switch {
	case row.Cells == nil:
		return s.readComment(row)
	case s.hasHeader && slices.Equal(row.Cells, s.header):
		s.beginSection()
		return nil
	case len(s.lines) == cap(s.lines):
		s.grow()
	}
	s.lines = append(s.lines, row.Line)
	if s.leapfrogCell >= 0 {
		steps, _ := s.numbers.Parse(row.Cells[s.leapfrogCell]) // a word is NaN, and so then is the total
		s.leapfrogs = append(s.leapfrogs, steps)
	}
	for _, c := range s.columns {
		cell := row.Cells[c.cell]
		v, ok := s.numbers.Parse(cell)
		switch {
		case c.name == "" || c.bookkeeping: // these may be anything
		case c.labels != nil || (!ok && !c.hasNumber && s.numbers.Fault(cell) == table.NotANumber):
			v = s.labelIndex(c, cell)
		case !ok && slices.Contains(s.header, cell):
			return fmt.Errorf("line %d is a second header, unlike the first; give each part as a file of its own", row.Line)
		case !ok:
			return fmt.Errorf("line %d, column %.60q: %.40q %s", row.Line, c.name, cell, s.numbers.Fault(cell))
		case !math.IsNaN(v):
			c.hasNumber = true
		}
		c.values = append(c.values, v)
	}
	return nil
}

// grow makes room for more rows, and for putting them in order.
func (s *sheet) grow() {
	const bytesPerRow = 96
	rows := len(s.lines) + len(s.lines)/4 + 16
	s.budget.Take((rows - len(s.lines)) * (bytesPerRow + 9*len(s.columns)))
	s.lines = append(make([]int, 0, rows), s.lines...)
	for _, c := range s.columns {
		s.budget.Yield.Now()
		c.values = append(make([]float64, 0, rows), c.values...)
	}
}

// labelIndex adds a word to the column's labels if it is new.
func (s *sheet) labelIndex(c *column, word string) float64 {
	if word == "" || word == "NA" {
		return math.NaN()
	}
	place, seen := c.places[word]
	if !seen {
		if c.places == nil {
			c.places = map[string]int{}
		}
		s.budget.Take(bytesPerColumn + len(word))
		place, word = len(c.labels), strings.Clone(word)
		c.places[word], c.labels = place, append(c.labels, word)
	}
	return float64(place)
}

// text is a row's cell, for names and messages.
func (c *column) text(row int) string {
	v := c.values[row]
	if c.labels != nil && !math.IsNaN(v) {
		return c.labels[int(v)]
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// keepRows leaves those rows, in that order.
func (s *sheet) keepRows(rows []int) {
	if len(rows) == len(s.lines) && slices.IsSorted(rows) {
		return
	}
	if s.shared {
		s.keepSharedRows(rows)
		return
	}
	scratch := make([]float64, len(rows))
	for _, c := range s.columns {
		s.budget.Yield.Now()
		for i, row := range rows {
			scratch[i] = c.values[row]
		}
		c.values = append(c.values[:0], scratch...)
	}
	lines := make([]int, len(rows))
	for i, row := range rows {
		lines[i] = s.lines[row]
	}
	s.lines = lines
}

// setAside takes a column out of the variables.
func (s *sheet) setAside(c *column) {
	s.columns = slices.DeleteFunc(s.columns, func(other *column) bool { return other == c })
	s.aside = append(s.aside, c.name)
}

// truncate keeps so many of the first rows.
func (s *sheet) truncate(rows int) {
	s.lines = s.lines[:rows]
	for _, c := range s.columns {
		c.values = c.values[:rows]
	}
}
