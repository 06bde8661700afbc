package table

import (
	"slices"
	"strings"
)

// dropComments sets aside the lines that begin with #, and returns the last of those above the table, which may be
// its header. A # that is a cell's text, as in "#12" or a column named "#", begins a row as wide as the others.
func (l *layout) dropComments() (last *record) {
	marked := func(r record) bool {
		return strings.HasPrefix(r.cells[0], "#") && !isErrorValue(r.cells[0]) && !isMissing(r.cells[0], true)
	}
	if l.delimiter == 0 || !slices.ContainsFunc(l.records, marked) {
		return nil
	}
	unmarked := &layout{Table: l.Table, records: slices.DeleteFunc(slices.Clone(l.records), marked)}
	if len(unmarked.records) == 0 {
		return nil
	}
	unmarked.measure()
	isComment := func(r record) bool {
		spaced := strings.HasPrefix(r.cells[0], "# ") || (r.cells[0] == "#" && l.delimiter == ' ')
		return marked(r) && (spaced || !unmarked.fits(r.cells) || (unmarked.values[0] && r.cells[0] != "#"))
	}
	final := l.records[len(l.records)-1]
	if 2*len(unmarked.records) < len(l.records) && marked(final) && unmarked.fits(final.cells) {
		return nil // most rows begin with #, down to the last, so it belongs to their data
	}

	var kept, comments []record
	for _, r := range l.records {
		switch {
		case !isComment(r):
			kept = append(kept, r)
		case kept == nil && last != nil:
			comments, last = append(comments, *last), &r
		case kept == nil:
			last = &r
		default:
			comments = append(comments, r)
		}
	}
	l.records = kept
	l.noteComments(comments)
	return last
}

func (l *layout) noteComments(comments []record) {
	if len(comments) == 1 {
		l.skip(comments[0], "is a comment")
	} else if len(comments) > 1 {
		l.note("%d rows, from row %d on, begin with #, and were skipped as comments.", len(comments), comments[0].row)
	}
}

// textOf returns a comment's line without its #. "# of rooms" is a name as it stands.
func textOf(comment record, delimiter byte) string {
	cells := slices.Clone(comment.cells)
	for c, cell := range cells {
		if strings.ContainsRune(cell, rune(delimiter)) {
			cells[c] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	line := strings.Join(cells, string(delimiter))
	if strings.HasPrefix(strings.ToLower(line), "# of ") {
		return line
	}
	return strings.TrimLeft(line, "# ")
}

// namesIn returns the names in a comment that has one for each column, as NumPy's savetxt writes its header. What
// parts them need not be what parts the data.
func namesIn(comment string, delimiter byte, width int) []string {
	for _, between := range []byte{',', ';', '\t', delimiter, ' '} {
		names, _, err := newSplitter(between, width+1).cutRow(comment, 1, nil)
		if err == nil && fitsWidth(names, width) && filled(names[1:]) == width-1 && !slices.ContainsFunc(names, looksLikeValue) && !strings.HasSuffix(names[0], ":") {
			return names[:width]
		}
	}
	return nil
}
