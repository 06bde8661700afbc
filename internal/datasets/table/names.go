package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/datasets/table/xlsx"
)

// oneSpace takes out what text from a web page brings, and nobody can see.
var oneSpace = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "")

func (l *layout) columnAt(c int) *Column {
	column := &Column{Name: l.names[c], Cells: make([]string, len(l.records))}
	if l.aliases != nil {
		column.alias = l.aliases[c]
	}
	if l.records[0].kinds != nil {
		column.kinds = make([]xlsx.Kind, len(l.records))
	}
	for i, r := range l.records {
		column.Cells[i] = r.cells[c]
		if strings.ContainsAny(r.cells[c], "\u00a0\u202f\u200b\ufeff") {
			column.Cells[i] = strings.TrimSpace(oneSpace.Replace(r.cells[c]))
		}
		if r.kinds != nil {
			column.kinds[i] = r.kinds[c]
		}
	}
	return column
}

// madeUpName goes by a column's place in its file.
func (l *layout) madeUpName(c int) string {
	if l.sheetColumns != nil {
		c = l.sheetColumns[c]
	}
	return fmt.Sprint("V", c+1)
}

// setColumns gives every column a name of its own.
func (l *layout) setColumns() error {
	taken, data, parted := map[string]bool{}, 0, false
	for c, name := range l.names {
		l.Budget.Yield.Now()
		column := l.columnAt(c)
		count := filled(column.Cells)
		isEmpty := name == "" && count == 0
		parted = parted || (data > 1 && (isEmpty || (l.sheetColumns != nil && l.sheetColumns[c] > l.sheetColumns[c-1]+1)))
		if isEmpty {
			continue
		}
		if c == 0 && l.HasHeader && slices.Contains([]string{"", "Unnamed: 0", "...1", "rownames"}, name) {
			column.RowNames = len(slices.Compact(slices.Sorted(slices.Values(column.Cells)))) == len(l.records)
			if column.RowNames {
				column.Name, name = "row names", "row names"
			} else if l.shifted {
				return errors.New("the header has one name fewer than the rows have cells, and the first column cannot be row names, as it repeats")
			}
		}
		column.Marginal = (name == "" || parted) && l.HasHeader && 2*count < len(l.records)
		if name == "" {
			column.Name = l.madeUpName(c)
		}
		wanted := column.Name
		for number := 2; taken[column.Name]; number++ {
			column.Name = fmt.Sprintf("%s (%d)", wanted, number)
		}
		if name != "" && column.Name != name {
			l.note("A second column is named %.60q; it is %.70q here.", name, column.Name)
		}
		if !column.RowNames {
			data++
		}
		taken[column.Name], l.Columns = true, append(l.Columns, column)
	}
	if data > MaxColumns {
		return errTooManyColumns
	} else if data == 0 {
		return errors.New("the file has no column of data")
	}
	return nil
}
