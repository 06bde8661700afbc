package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/datasets/table/xlsx"
)

// mostCells are as many as a CSV file could hold. Empty ones take no room in a workbook.
const mostCells = MaxBytes / 2

var errUnpacksTooLarge = fmt.Errorf("%w, once unpacked; as CSV it may fit", ErrTooLarge)

func (t *Table) readWorkbook(content []byte) ([]record, error) {
	book, err := xlsx.Open(content, MaxBytes, t.Budget)
	if errors.Is(err, xlsx.ErrTooLarge) {
		return nil, errUnpacksTooLarge
	} else if err != nil {
		return nil, err
	}
	chosen, err := t.chooseRegion(book)
	if err != nil {
		return nil, err
	}
	t.Sheet, t.declared = chosen.name(), chosen.table
	grid, err := book.Read(chosen.sheet, xlsx.Limits{Rows: MaxRows + maxTitles, Columns: MaxColumns + 1})
	switch {
	case errors.Is(err, xlsx.ErrTooManyRows):
		return nil, errTooManyRows
	case errors.Is(err, xlsx.ErrTooManyColumns):
		return nil, errTooManyColumns
	case err != nil:
		return nil, err
	}
	t.noteRegion(chosen, grid)
	if grid = t.cellsOf(chosen, grid); len(grid.Rows)*len(grid.Columns) > mostCells {
		return nil, errUnpacksTooLarge
	}
	t.Budget.Take(len(grid.Rows) * (bytesPerRow + len(grid.Columns)*bytesPerCell))
	t.noteHidden(grid)
	return t.recordsOf(grid), nil
}

// recordsOf gives every row a cell for each column that is in use.
func (t *Table) recordsOf(grid *xlsx.Grid) []record {
	t.sheetColumns, t.merged = grid.Columns, grid.Merged
	records := make([]record, len(grid.Rows))
	for i, row := range grid.Rows {
		t.Budget.Yield.Now()
		r := record{row: row.Number, cells: make([]string, len(grid.Columns)), kinds: make([]xlsx.Kind, len(grid.Columns))}
		for _, cell := range row.Cells {
			c, _ := slices.BinarySearch(grid.Columns, int(cell.Column))
			r.cells[c], r.kinds[c] = cell.Text, cell.Kind
		}
		records[i] = r
	}
	return records
}

func (t *Table) noteHidden(grid *xlsx.Grid) {
	rows, columns := 0, 0
	for _, row := range grid.Rows {
		if row.Hidden {
			rows++
		}
	}
	for _, c := range grid.Columns {
		if slices.ContainsFunc(grid.HiddenColumns, func(r xlsx.Range) bool { return r.FirstColumn <= c && c <= r.LastColumn }) {
			columns++
		}
	}
	if rows > 0 {
		t.note("The sheet hides or filters out %s, which %s read like the others.", english.Plural(rows, "row", ""), english.PluralWord(rows, "was", "were"))
	}
	if columns > 0 {
		t.note("The sheet hides %s, which %s read like the others.", english.Plural(columns, "column", ""), english.PluralWord(columns, "was", "were"))
	}
}
