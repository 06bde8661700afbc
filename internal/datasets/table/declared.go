package table

import (
	"cmp"
	"regexp"

	"gradlab/internal/phrase"
)

// takeDeclaredHeader takes a Table's header row for what it is. Without one, its columns still have names.
func (l *layout) takeDeclaredHeader() {
	l.measure()
	l.names = make([]string, l.width)
	if l.options.Header == "no" {
		l.noteNoHeader()
		return
	}
	for c, column := range l.sheetColumns[:l.width] {
		if at := column - l.declared.FirstColumn; at < len(l.declared.Columns) {
			l.names[c] = l.declared.Columns[at]
		}
	}
	first := l.records[0]
	if l.options.Header == "" && (l.declared.HeaderRows == 0 || first.row != l.declared.FirstRow) {
		// Names such as Column1 say nothing, so new rows that have those are taken in their order.
		l.HasHeader = !allFilledAre(l.names, defaultName.MatchString)
		l.note("The Table shows no header row, so its columns have the names that it declares: %s.", phrase.Quoted(l.names))
		return
	}
	for c, cell := range first.cells[:l.width] {
		l.names[c] = cmp.Or(cell, l.names[c])
	}
	l.HasHeader, l.records = true, l.records[1:]
	l.takeSecondRow()
}

var defaultName = regexp.MustCompile(`^(Column|Spalte|Colonne|Columna|Colonna|Coluna|Kolom|列) ?\d+$`)
