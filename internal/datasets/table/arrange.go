package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	// sampleRows are looked at to find the layout.
	sampleRows = 200
	maxTitles  = 20
)

func filled(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// commonWidth returns the number of cells that most rows have, and the share that have it. A tie goes to the wider.
func commonWidth(records []record) (width int, share float64) {
	counts := map[int]int{}
	for _, r := range records {
		n := len(r.cells)
		counts[n]++
		if counts[n] > counts[width] || (counts[n] == counts[width] && n > width) {
			width = n
		}
	}
	return width, float64(counts[width]) / float64(max(1, len(records)))
}

// widthOf is the number of cells that most of a sample has, less those that a delimiter at the end of every row adds.
func widthOf(sample, all []record) int {
	width, _ := commonWidth(sample)
	lastIsUsed := func(r record) bool { return len(r.cells) >= width && r.cells[width-1] != "" }
	for width > 1 && !slices.ContainsFunc(all, lastIsUsed) {
		width--
	}
	return width
}

// layout is a file's rows while the table is found among them.
type layout struct {
	*Table
	records []record
	width   int
	// names are the header's, and aliases what else each column answers to.
	names, aliases []string
	// shifted says that the header has no name above the row names, as R writes it.
	shifted bool
	// values marks the columns that hold mostly numbers or dates.
	values []bool
}

func (l *layout) sample() []record { return l.records[:min(len(l.records), sampleRows)] }

func (l *layout) fits(cells []string) bool { return fitsWidth(cells, l.width) }

// measure finds the table's width, and its columns of values.
func (l *layout) measure() {
	l.width = widthOf(l.sample(), l.records)
	l.values = make([]bool, l.width)
	// The first rows may be a header and its units.
	const headerRows = 3
	lower := l.sample()[min(len(l.sample())/2, headerRows):]
	for c := range l.values {
		l.Budget.Yield.Now()
		l.values[c] = mostlyValues(cellsAt(lower, c))
	}
}

func cellsAt(records []record, c int) (cells []string) {
	for _, r := range records {
		if c < len(r.cells) {
			cells = append(cells, r.cells[c])
		}
	}
	return cells
}

// mostlyValues says whether most of the cells that are not missing are numbers or dates.
func mostlyValues(cells []string) bool {
	values, present := countValues(cells)
	return 2*values > present
}

func countValues(cells []string) (values, present int) {
	for _, cell := range cells {
		if !isMissing(cell, true) {
			present++
			if looksLikeValue(cell) {
				values++
			}
		}
	}
	return values, present
}

// skip says why a row is not data.
func (l *layout) skip(r record, why string) {
	const mostNoted = 2 * maxTitles
	if len(l.Notes) < mostNoted {
		l.note("Row %d %s, and was skipped: %.60q.", r.row, why, r.text())
	} else if l.Notes[len(l.Notes)-1] != moreSkipped {
		l.note(moreSkipped)
	}
}

// skipAll says where some rows lie that are not data. It quotes each of a few, and the ends of more.
func (l *layout) skipAll(rows []record, where string) {
	const mostQuoted = 4
	if len(rows) > mostQuoted {
		first, last := rows[0], rows[len(rows)-1]
		l.note("Rows %d to %d are %s, and were skipped: from %.60q to %.60q.", first.row, last.row, where, first.text(), last.text())
		return
	}
	for _, r := range rows {
		l.skip(r, "is "+where)
	}
}

func (r record) text() string { return strings.Join(strings.Fields(strings.Join(r.cells, " ")), " ") }

const moreSkipped = "More rows were skipped for such reasons."

// arrange finds the table among comments, titles, units, totals and footnotes, and turns it into columns.
func (t *Table) arrange(records []record) error {
	l := &layout{Table: t, records: records}
	lastComment := l.dropComments()
	if len(l.records) == 0 {
		return errEmpty
	}
	if l.declared != nil {
		l.takeDeclaredHeader()
	} else if err := l.takeHeader(lastComment); err != nil {
		return err
	}
	l.dropRepeatedHeaders()
	l.dropFootnotes()
	l.dropTotals()
	switch {
	case len(l.records) == 0:
		return errors.New("the file has a header and no rows")
	case len(l.records) > MaxRows:
		return errTooManyRows
	}
	for _, r := range l.records {
		if !l.fits(r.cells) {
			return fmt.Errorf("row %d has %d cells, and the other rows have %d; %s", r.row, len(r.cells), l.width, raggedHint(t.delimiter))
		}
		t.Rows = append(t.Rows, r.row)
	}
	return l.setColumns()
}

func raggedHint(delimiter byte) string {
	if delimiter == ' ' {
		return "write NA for a missing value, and quote text that has spaces"
	}
	return fmt.Sprintf("look for a stray or missing %q, or a note under the table", delimiter)
}

func fitsWidth(cells []string, width int) bool {
	return len(cells) >= width && filled(cells[width:]) == 0
}
