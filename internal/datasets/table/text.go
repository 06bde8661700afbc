package table

import (
	"errors"
	"slices"
)

func (t *Table) readText(content []byte, o Options) (records []record, delimiter byte, err error) {
	const copies = 4 // as it is decoded and tidied
	t.Budget.Take(copies * len(content))
	text, err := t.decode(content)
	if err != nil {
		return nil, 0, err
	}
	if delimiter, text = cutHint(text); delimiter == 0 {
		delimiter = findDelimiter(text, mostTableCells, t.Budget.Yield)
	}
	if t.beginsTooWide(text, delimiter, o) {
		return nil, 0, errTooManyColumns
	}
	// The first pass keeps nothing, so a file past a limit costs no memory.
	rows, cells := 0, 0
	if err := scan(text, delimiter, t.Budget.Yield, func(r record) bool {
		rows, cells = rows+1, cells+len(r.cells)
		return rows <= MaxRows+maxTitles
	}); err != nil {
		return nil, 0, err
	} else if rows > MaxRows+maxTitles {
		return nil, 0, errTooManyRows
	}
	t.Budget.Take(rows*bytesPerRow + cells*bytesPerCell)
	records = make([]record, 0, rows)
	err = scan(text, delimiter, t.Budget.Yield, func(r record) bool {
		records = append(records, record{row: r.row, cells: append([]string(nil), r.cells...)})
		return true
	})
	return records, delimiter, err
}

// beginsTooWide lays out the first rows alone, since later ones can only add to their columns of data.
func (t *Table) beginsTooWide(text string, delimiter byte, o Options) bool {
	var first []record
	wide := false
	err := scan(text, delimiter, t.Budget.Yield, func(r record) bool {
		first, wide = append(first, record{row: r.row, cells: slices.Clone(r.cells)}), wide || len(r.cells) > MaxColumns
		return len(first) < sampleRows+maxTitles
	})
	trial := &Table{Budget: t.Budget}
	return err == nil && wide && errors.Is(trial.arrange(first, delimiter, o), errTooManyColumns)
}
