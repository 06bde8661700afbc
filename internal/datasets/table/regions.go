package table

import (
	"fmt"
	"slices"

	"gradlab/internal/datasets/table/xlsx"
	"gradlab/internal/phrase"
)

// region is a part of a workbook that may be the table: a sheet, one of its declared Tables, or the cells beside those.
type region struct {
	sheet xlsx.Sheet
	// table is nil for the others, which part tells apart.
	table *xlsx.Table
	part  string
}

// The parts of a sheet that has Tables, beside those. A Table's name has no space.
const otherCells, allCells = "other cells", "all cells"

func regionsOf(sheet xlsx.Sheet) (regions []region) {
	if sheet.Tables == nil {
		return []region{{sheet: sheet}}
	}
	for i, table := range sheet.Tables {
		regions = append(regions, region{sheet, &sheet.Tables[i], table.Name})
	}
	return append(regions, region{sheet: sheet, part: otherCells}, region{sheet: sheet, part: allCells})
}

// fullName cannot be a sheet's, which has no colon.
func (r region) fullName() string { return r.sheet.Name + ": " + r.part }

// name is what a user chooses the region by.
func (r region) name() string {
	if r.sheet.Tables == nil || (r.table != nil && len(r.sheet.Tables) == 1) {
		return r.sheet.Name
	}
	return r.fullName()
}

// holds never takes in a Table's total row.
func (r region) holds(row, column int) bool {
	if r.table != nil {
		return r.table.Holds(row, column) && !r.table.Totals().Holds(row, column)
	}
	return !slices.ContainsFunc(r.sheet.Tables, func(t xlsx.Table) bool {
		return t.Totals().Holds(row, column) || (r.part == otherCells && t.Holds(row, column))
	})
}

func (t *Table) cellsOf(r region, grid *xlsx.Grid) *xlsx.Grid {
	if r.sheet.Tables == nil {
		return grid
	}
	return grid.Only(r.holds, t.Budget)
}

// outsideTables counts a sheet's cells that are in none of its Tables. It returns the first, and the first that would extend
// a Table by a row or a column. Either is empty if there is none.
func (t *Table) outsideTables(sheet xlsx.Sheet, grid *xlsx.Grid) (count int, first, adjoining string) {
	for _, row := range t.cellsOf(region{sheet: sheet, part: otherCells}, grid).Rows {
		t.Budget.Yield.Now()
		for _, cell := range row.Cells {
			column := int(cell.Column)
			if count++; first == "" {
				first = xlsx.Reference(row.Number, column)
			}
			if adjoining == "" && slices.ContainsFunc(sheet.Tables, func(t xlsx.Table) bool {
				return t.Holds(row.Number-1, column) || t.Holds(row.Number, column-1) || t.Holds(row.Number, column+1)
			}) {
				adjoining = xlsx.Reference(row.Number, column)
			}
		}
	}
	return count, first, adjoining
}

// noteRegion says which of a sheet's cells were read, and offers the others.
func (t *Table) noteRegion(r region, grid *xlsx.Grid) {
	if r.sheet.UnreadTables > 0 {
		t.note("The ranges of %s on the sheet could not be read, and were not used.", phrase.Counted(r.sheet.UnreadTables, "Table"))
	}
	if r.sheet.Tables == nil {
		return
	}
	if r.table != nil {
		t.note("The sheet declares the Table %.60q, so its range %s was read.", r.table.Name, r.table.Range)
	} else if r.part == otherCells {
		t.note("The cells outside the sheet's Tables were read.")
	}
	for _, table := range r.sheet.Tables {
		if table.TotalRows > 0 && (r.part == table.Name || r.part == allCells) {
			t.note("Row %d is the total row of %.60q, and was skipped.", table.LastRow, table.Name)
		}
	}
	count, first, adjoining := t.outsideTables(r.sheet, grid)
	if count == 0 {
		return
	}
	all := region{sheet: r.sheet, part: allCells}
	t.offer(region{sheet: r.sheet, part: otherCells}, all)
	if r.table == nil {
		return
	}
	advice := ""
	if adjoining != "" {
		advice = fmt.Sprintf(" %s adjoins it; if that is data, extend the Table, or choose the sheet %.80q (--sheet).", adjoining, all.name())
	}
	t.note("Outside the Table, %s from %s on had no part in the reading.%s", phrase.Counted(count, "cell"), first, advice)
}
