package table

import (
	"errors"
	"slices"
)

func (t *Table) readText(content []byte) (records []record, err error) {
	const copies = 4 // as it is decoded and tidied
	t.Budget.Take(copies * len(content))
	text, err := t.decode(content)
	if err != nil {
		return nil, err
	}
	if t.delimiter, text = cutHint(text); t.delimiter == 0 {
		rows := t.scanner().fromFirstRows(text)
		if t.delimiter = t.scanner().findDelimiter(rows); t.isOneColumn(rows) {
			t.delimiter = wholeLines
		}
	}
	if t.beginsTooWide(text) {
		return nil, errTooManyColumns
	}
	// The first pass keeps nothing, so a file past a limit costs no memory.
	rows, cells := 0, 0
	if err := t.scanner().scan(text, t.delimiter, func(r record) bool {
		rows, cells = rows+1, cells+len(r.cells)
		return rows <= MaxRows+maxTitles
	}); err != nil {
		return nil, err
	} else if rows > MaxRows+maxTitles {
		return nil, errTooManyRows
	}
	t.Budget.Take(rows*bytesPerRow + cells*bytesPerCell)
	records = make([]record, 0, rows)
	err = t.scanner().scan(text, t.delimiter, func(r record) bool {
		records = append(records, record{row: r.row, cells: slices.Clone(r.cells)})
		return true
	})
	return records, err
}

func (t *Table) scanner() scanner { return scanner{mostTableCells, t.Budget.Yield} }

// beginsTooWide lays out the first rows alone, since later ones can only add to their columns of data.
func (t *Table) beginsTooWide(text string) bool {
	var first []record
	wide := false
	err := t.scanner().scan(text, t.delimiter, func(r record) bool {
		first, wide = append(first, record{row: r.row, cells: slices.Clone(r.cells)}), wide || len(r.cells) > MaxColumns
		return len(first) < sampleRows+maxTitles
	})
	preview := &Table{Budget: t.Budget, options: t.options, delimiter: t.delimiter}
	return err == nil && wide && errors.Is(preview.arrange(first), errTooManyColumns)
}
