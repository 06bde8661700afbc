package table

import (
	"slices"

	"gradlab/internal/datasets/table/xlsx"
)

// likeness is how much the top of a region is like the table that is sought. Each step has all that those before it have.
type likeness int

const (
	blank likeness = iota
	hasCells
	hasColumns
	hasValues
	hasWanted
	// New rows are best found on another sheet than the data's, and without a response.
	isNotTheData
	isUnanswered
)

// candidate is a region, as far as its sheet's top shows.
type candidate struct {
	region
	likeness likeness
	// rows are counted up to longTable.
	rows int
}

const longTable = 40

// mostLikely takes the first of those that are most like a table. One of a few rows may be a summary, so it gives way to one
// that is much longer, or to a declared Table that is no shorter.
func mostLikely(candidates []candidate) candidate {
	var best candidate
	for _, c := range candidates {
		isFuller := c.rows > 2*best.rows || (c.table != nil && best.table == nil && c.rows >= best.rows)
		if c.likeness > best.likeness || (c.likeness == best.likeness && best.rows < longTable/2 && isFuller) {
			best = c
		}
	}
	return best
}

func (t *Table) appraise(book *xlsx.Book, sheet xlsx.Sheet) (candidates []candidate) {
	head, more := book.Head(sheet)
	for _, r := range regionsOf(sheet) {
		cells := t.cellsOf(r, head)
		preview := &Table{Budget: t.Budget, options: t.options, sought: t.sought, declared: r.table}
		c := candidate{region: r, rows: min(len(cells.Rows), longTable)}
		cutShort := more && (r.table == nil || len(head.Rows) == 0 || r.table.LastRow > head.Rows[len(head.Rows)-1].Number)
		switch {
		case len(cells.Rows) >= 2 && len(cells.Columns) <= MaxColumns+1 && len(cells.Rows)*len(cells.Columns) <= mostCellsTried:
			c.likeness = hasCells
			if preview.arrange(preview.recordsOf(cells)) == nil {
				c.likeness, c.rows = preview.likeness(r), min(len(preview.Rows)+1, longTable)
			}
		case cutShort && r.table != nil:
			c.likeness = t.likenessOfNames(r)
		case cutShort && sheet.Tables == nil: // too wide or too damaged to judge: reading it will say which
			c.likeness = hasValues
		case len(cells.Rows) > 0:
			c.likeness = hasCells
		}
		if cutShort && r.table != nil {
			c.rows = min(r.table.LastRow-r.table.FirstRow+1, longTable)
		} else if cutShort && sheet.Tables == nil {
			c.rows = longTable
		}
		// It takes good cause to pass over a declared Table.
		switch r.part {
		case allCells:
			if c.rows = 0; c.likeness < hasWanted {
				c.likeness = blank
			}
		case otherCells:
			_, _, adjoining := t.outsideTables(sheet, head)
			if adjoining != "" || !preview.HasHeader || (c.likeness < hasWanted && preview.valueColumns() < 2) {
				c.likeness = blank
			}
		}
		candidates = append(candidates, c)
	}
	return candidates
}

// mostCellsTried keeps a sheet of scattered cells from costing more than its top should.
const mostCellsTried = 200_000

func (t *Table) valueColumns() (count int) {
	for _, c := range t.Columns {
		if mostlyValues(c.Cells[:min(len(c.Cells), sampleRows)]) {
			count++
		}
	}
	return count
}

// hasFilled says whether there is a column of that name, with something in it.
func (t *Table) hasFilled(name string) bool {
	c, err := t.FindArgument(name) // as a script may have named it
	if err != nil {
		return false
	}
	for i := range c.Cells {
		if !c.lacks(i) {
			return true
		}
	}
	return false
}

// likeness is that of a table that has been arranged.
func (t *Table) likeness(r region) likeness {
	hasAll := len(t.sought.Columns) > 0 && !slices.ContainsFunc(t.sought.Columns, func(name string) bool { return !t.hasFilled(name) })
	switch {
	case hasAll && t.sought.Response != "" && !t.hasFilled(t.sought.Response) && r.part != allCells:
		return isUnanswered
	case hasAll && t.sought.Response != "" && r.name() != t.sought.DataSheet && r.part != allCells:
		return isNotTheData
	case hasAll:
		return hasWanted
	case len(t.Columns) < 2:
		return hasCells
	case t.valueColumns() > 0:
		return hasValues
	}
	return hasColumns
}

// likenessOfNames judges a Table that lies too far down its sheet to be looked at. Each column is taken to have numbers.
func (t *Table) likenessOfNames(r region) likeness {
	preview := &Table{sought: t.sought}
	for _, name := range r.table.Columns {
		preview.Columns = append(preview.Columns, &Column{Name: name, Cells: []string{"0"}})
	}
	return preview.likeness(r)
}
