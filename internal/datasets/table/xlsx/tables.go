package xlsx

import (
	"cmp"
	"slices"
	"strconv"
)

// Table is a block of a sheet that the workbook declares to be one (§18.5), as Excel's Format as Table does.
type Table struct {
	Name string
	// Range takes in the header and the total rows, where there are such.
	Range
	HeaderRows, TotalRows int
	// Columns are their names, which a Table without a header row has too.
	Columns []string
}

// mostTables of a sheet are read.
const mostTables = 64

// readTables finds a sheet's Tables, from the top left on. A part is read once, however many links lead to it.
func (b *Book) readTables(sheet *Sheet, part string, seen map[string]bool) {
	if seen[part] {
		return
	}
	seen[part] = true
	links, _, _ := b.relationsOf(part) // most sheets have none
	var targets []string
	for _, link := range links {
		if link.kind == "table" && !seen[link.target] {
			seen[link.target], targets = true, append(targets, link.target)
		}
	}
	slices.Sort(targets)
	for _, target := range targets {
		if table, valid := b.readTable(target); valid && len(sheet.Tables) < mostTables {
			sheet.Tables = append(sheet.Tables, table)
		} else {
			sheet.UnreadTables++
		}
	}
	slices.SortStableFunc(sheet.Tables, func(a, b Table) int {
		return cmp.Or(cmp.Compare(a.FirstRow, b.FirstRow), cmp.Compare(a.FirstColumn, b.FirstColumn))
	})
}

func (b *Book) readTable(part string) (table Table, valid bool) {
	err := b.walkPart(b.parts[part], visitor{start: func(name string, a attributes) {
		switch {
		case name == "table" && table.Name == "": // an extension has an element of that name too
			table.Name = unescape(cmp.Or(a.get("displayName"), a.get("name"), "Table"))
			table.Range, valid = parseRange(a.get("ref"))
			// What makes no sense is none.
			table.HeaderRows, _ = strconv.Atoi(cmp.Or(a.get("headerRowCount"), "1"))
			table.TotalRows, _ = strconv.Atoi(a.get("totalsRowCount"))
		case name == "tableColumn" && len(table.Columns) <= lastColumn:
			table.Columns = append(table.Columns, tidy(unescape(a.get("name"))))
		}
	}})
	rows := table.LastRow - table.FirstRow + 1
	fits := min(table.HeaderRows, table.TotalRows) >= 0 && table.HeaderRows <= 1 && table.TotalRows <= rows-table.HeaderRows
	return table, err == nil && valid && fits && table.FirstRow >= 1 && table.FirstColumn <= table.LastColumn
}

// Totals is the range of its total rows, which holds no cell if it has none.
func (t Table) Totals() Range {
	totals := t.Range
	totals.FirstRow = t.LastRow - t.TotalRows + 1
	return totals
}
