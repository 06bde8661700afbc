package table

import (
	"fmt"
	"slices"

	"gradlab/internal/datasets/table/xlsx"
	"gradlab/internal/phrase"
)

// likeness is how much the top of a sheet is like the table that is sought. Each step has all that those before it have.
type likeness int

const (
	blank likeness = iota
	hasCells
	hasColumns
	hasValues
	hasWanted
)

// candidate is a sheet, as far as its top shows.
type candidate struct {
	xlsx.Sheet
	likeness likeness
	rows     int
}

// headRows of each sheet are looked at, in up to mostSheets.
const headRows, mostSheets = 40, 64

func (t *Table) chooseSheet(book *xlsx.Book, wanted []string) (xlsx.Sheet, error) {
	for _, sheet := range book.Sheets {
		t.Sheets = append(t.Sheets, sheet.Name)
	}
	if t.options.Sheet != "" {
		return t.sheetNamed(book, t.options.Sheet)
	}
	if len(book.Sheets) == 1 {
		t.Sheet = book.Sheets[0].Name
		return book.Sheets[0], nil
	}
	var shown, hidden []candidate
	for _, sheet := range book.Sheets[:min(len(book.Sheets), mostSheets)] {
		if c := t.appraise(book, sheet, wanted); sheet.Hidden {
			hidden = append(hidden, c)
		} else {
			shown = append(shown, c)
		}
	}
	chosen, bestHidden := mostLikely(shown), mostLikely(hidden)
	if chosen.likeness < hasColumns && bestHidden.likeness > chosen.likeness {
		return xlsx.Sheet{}, fmt.Errorf("sheet: no visible sheet has a table; to read the hidden sheet %.40q, choose it (--sheet)", bestHidden.Name)
	} else if chosen.likeness == blank {
		return xlsx.Sheet{}, errEmpty
	}
	t.Sheet = chosen.Name
	t.note("Of the workbook's %d sheets, only %.40q was read.", len(book.Sheets), chosen.Name)
	var rivals []string
	for _, c := range shown {
		if c.Name != chosen.Name && c.likeness >= min(chosen.likeness, hasValues) {
			rivals = append(rivals, c.Name)
		}
	}
	if rivals != nil {
		t.note("There may be a table in %s too; to read another sheet, choose it (--sheet).", phrase.Quoted(rivals))
	}
	return chosen.Sheet, nil
}

// mostLikely takes the first of those that are most like a table, but passes over a summary of a few rows before a long one.
func mostLikely(candidates []candidate) candidate {
	var best candidate
	for _, c := range candidates {
		if c.likeness > best.likeness || (c.likeness == best.likeness && best.rows < headRows/2 && c.rows > 2*best.rows) {
			best = c
		}
	}
	return best
}

func (t *Table) appraise(book *xlsx.Book, sheet xlsx.Sheet, wanted []string) candidate {
	head, more := book.Head(sheet, headRows)
	c := candidate{Sheet: sheet, rows: len(head.Rows)}
	if more {
		c.rows = headRows
	}
	if len(head.Rows) < 2 || len(head.Columns) > MaxColumns+1 {
		if more { // too wide or too damaged to judge: reading it will say which
			c.likeness = hasValues
		} else if len(head.Rows) > 0 {
			c.likeness = hasCells
		}
		return c
	}
	trial := &Table{Budget: t.Budget, options: t.options}
	c.likeness = hasCells
	if trial.arrange(trial.recordsOf(head)) != nil {
		return c
	}
	lacks := func(name string) bool {
		_, err := trial.Find(name)
		return err != nil
	}
	switch {
	case len(wanted) > 0 && !slices.ContainsFunc(wanted, lacks):
		c.likeness = hasWanted
	case len(trial.Columns) < 2:
	case slices.ContainsFunc(trial.Columns, func(c *Column) bool { return mostlyValues(c.Cells) }):
		c.likeness = hasValues
	default:
		c.likeness = hasColumns
	}
	return c
}

func (t *Table) sheetNamed(book *xlsx.Book, name string) (xlsx.Sheet, error) {
	at := slices.Index(t.Sheets, name)
	if at < 0 {
		at = slices.IndexFunc(t.Sheets, func(sheet string) bool { return Fold(sheet) == Fold(name) })
	}
	if at < 0 {
		return xlsx.Sheet{}, fmt.Errorf("sheet: no sheet is named %.60q; the sheets are %s", name, phrase.Quoted(t.Sheets))
	}
	t.Sheet = t.Sheets[at]
	t.note("The sheet %.60q was read.", t.Sheet)
	return book.Sheets[at], nil
}
