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

// isHeader says whether a row has words above columns of values. Above columns of words it cannot tell, and says yes.
func isHeader(row []string, below []record) bool {
	words, values := 0, 0
	for c, cell := range row {
		numeric, present := 0, 0
		for _, r := range below {
			if c < len(r.cells) && !isMissing(r.cells[c], true) {
				present++
				if looksLikeValue(r.cells[c]) {
					numeric++
				}
			}
		}
		switch {
		case 2*numeric <= present && present > 0:
		case looksLikeValue(cell):
			values++
		case !isMissing(cell, true):
			words++
		}
	}
	// pandas numbers unnamed columns from 0, after a blank for its index.
	numbered := len(row) > 2 && row[0] == "" && row[1] == "0" && row[2] == "1" && len(below) > 0 && below[0].cells[0] == "0"
	return words >= values || numbered
}

// arrange finds the titles and the header, and turns the rest into columns.
func (t *Table) arrange(records []record, delimiter byte, o Options) error {
	if len(records) == 0 {
		return errors.New("the file is empty")
	}
	sample := func() []record { return records[:min(len(records), sampleRows)] }
	width, _ := commonWidth(sample())
	for width > 1 && !slices.ContainsFunc(records, func(r record) bool { return len(r.cells) >= width && r.cells[width-1] != "" }) {
		width-- // a delimiter at the end of every line
	}
	fits := func(cells []string) bool { return len(cells) >= width && filled(cells[width:]) == 0 }

	for titles := 0; len(records) > 1 && width > 1 && titles < maxTitles-1; titles++ {
		t.Budget.Yield.Now()
		first, next := records[0].cells, records[1].cells
		alone := filled(first) == 1 && first[0] != ""
		aboveHeader := len(next) >= width-1 && len(records) > 2 && isHeader(next, sample()[2:]) && !slices.ContainsFunc(next, looksLikeValue)
		odd := !fits(first) || 2*filled(first) < filled(next)
		comment := !fits(first) && strings.HasPrefix(first[0], "#")
		if title := alone || (aboveHeader && odd) || comment; !title || looksLikeValue(first[0]) {
			break
		}
		t.note("Row %d is a title, and was skipped: %.60q.", records[0].row, strings.TrimSpace(strings.Join(first, " ")))
		records = records[1:]
	}

	names := make([]string, width)
	first := records[0].cells
	shifted := len(first) == width-1 && len(records) > 1 // R writes no name above its row names
	if shifted {
		first = append([]string{""}, first...)
	}
	if t.HasHeader = o.Header == "yes" || (o.Header == "" && isHeader(first, sample()[1:])); t.HasHeader {
		if !fits(first) {
			return fmt.Errorf("row %d: the header has %d names, but most rows have %d cells", records[0].row, len(first), width)
		}
		copy(names, first)
		records = records[1:]
	} else {
		t.note("There is no header, so the columns are named V1 to V%d.", width)
	}
	switch {
	case len(records) == 0:
		return errors.New("the file has a header and no rows")
	case len(records) > MaxRows:
		return errTooManyRows
	}
	for _, r := range records {
		if !fits(r.cells) {
			return fmt.Errorf("row %d has %d cells, and the other rows have %d; %s", r.row, len(r.cells), width, raggedHint(delimiter))
		}
		t.Rows = append(t.Rows, r.row)
	}
	return t.setColumns(names, records, shifted && t.HasHeader)
}

func raggedHint(delimiter byte) string {
	if delimiter == ' ' {
		return "write NA for a missing value, and quote text that has spaces"
	}
	return fmt.Sprintf("look for a stray or missing %q, or a note under the table", delimiter)
}

func (t *Table) setColumns(names []string, records []record, shifted bool) error {
	taken, data := map[string]bool{}, 0
	for c, name := range names {
		t.Budget.Yield.Now()
		column := &Column{Name: name, Cells: make([]string, len(records))}
		for i, r := range records {
			column.Cells[i] = r.cells[c]
		}
		if name == "" && filled(column.Cells) == 0 {
			continue
		}
		if c == 0 && t.HasHeader && slices.Contains([]string{"", "Unnamed: 0", "...1", "rownames"}, name) {
			if column.RowNames = len(slices.Compact(slices.Sorted(slices.Values(column.Cells)))) == len(records); column.RowNames {
				column.Name, name = "row names", "row names"
			} else if shifted {
				return errors.New("the header has one name fewer than the rows have cells, and the first column cannot be row names, as it repeats")
			}
		}
		if name == "" {
			column.Name = fmt.Sprint("V", c+1)
		}
		for number := 2; taken[column.Name]; number++ {
			column.Name = fmt.Sprintf("%s (%d)", name, number)
		}
		if name != "" && column.Name != name {
			t.note("A second column is named %.60q; it is %.70q here.", name, column.Name)
		}
		if !column.RowNames {
			data++
		}
		taken[column.Name], t.Columns = true, append(t.Columns, column)
	}
	if data > MaxColumns {
		return errTooManyColumns
	} else if data == 0 {
		return errors.New("the file has no column of data")
	}
	return nil
}
