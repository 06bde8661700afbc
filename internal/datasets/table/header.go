package table

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/phrase"
)

// isHeader says whether a row has words above columns of values. Above columns of words it cannot tell, and says yes.
func isHeader(row []string, below []record) bool {
	words, values := 0, 0
	for c, cell := range row {
		numeric, present := countValues(cellsAt(below, c))
		switch {
		case 2*numeric <= present && present > 0:
		case looksLikeValue(cell) && !isDateAboveNumbers(cell, cellsAt(below, c)):
			values++
		case !isMissing(cell, true):
			words++
		}
	}
	// pandas numbers unnamed columns from 0, after a blank for its index.
	numbered := len(row) > 2 && row[0] == "" && row[1] == "0" && row[2] == "1" && len(below) > 0 && below[0].cells[0] == "0"
	return words >= values || numbered
}

// isDateAboveNumbers knows the names of a table that has a column for each date.
func isDateAboveNumbers(cell string, below []string) bool {
	return !looksLikeNumber(cell) && slices.ContainsFunc(below, looksLikeNumber) && !slices.ContainsFunc(below, looksLikeDate)
}

// takeHeader finds the names, and leaves only the rows under them.
func (l *layout) takeHeader(comment *record) error {
	if comment != nil {
		l.measure()
		if l.takeCommentedHeader(*comment) {
			return nil
		}
		l.skip(*comment, "is a comment")
	}
	l.dropPreamble()
	if err := l.spreadMerged(); err != nil {
		return err
	}
	l.measure()
	l.dropTitles()
	l.names = make([]string, l.width)

	first := l.records[0].cells
	shifted := len(first) == l.width-1 && len(l.records) > 1 // R writes no name above its row names
	if shifted {
		first = append([]string{""}, first...)
	}
	l.HasHeader = l.options.Header == "yes" || (l.options.Header == "" && isHeader(first, l.sample()[1:]))
	switch {
	case !l.HasHeader:
		l.noteNoHeader()
		return nil
	case !l.fits(first):
		return fmt.Errorf("row %d: the header has %d names, but most rows have %d cells", l.records[0].row, len(first), l.width)
	}
	copy(l.names, first)
	l.shifted, l.records = shifted, l.records[1:]
	l.takeSecondRow()
	return nil
}

func (l *layout) noteNoHeader() {
	l.note("There is no header, so the columns are named %s to %s.", l.madeUpName(0), l.madeUpName(l.width-1))
}

func (l *layout) takeCommentedHeader(comment record) bool {
	names, first := namesIn(textOf(comment, l.delimiter), l.delimiter, l.width), l.records[0].cells
	// Under a comment there may be a header of its own. Above words, only the comment's own cells can be trusted to be names.
	ownHeader := isHeader(first, l.sample()[1:])
	if !slices.Contains(l.values, true) {
		ownHeader = !l.fits(comment.cells)
	}
	if names == nil && l.options.Header == "yes" && l.fits(comment.cells) {
		names = comment.cells[:l.width]
	}
	if names == nil || ownHeader || l.options.Header == "no" {
		return false
	}
	l.names, l.HasHeader = names, true
	// Scripts know these columns by the cells as they stand, or else by number.
	for c := range names {
		if l.fits(comment.cells) {
			l.aliases = append(l.aliases, comment.cells[c])
		} else {
			l.aliases = append(l.aliases, l.madeUpName(c))
		}
	}
	l.note("The names come from the comment in row %d.", comment.row)
	return true
}

// areDistinct says whether no name comes twice. Blanks do not count.
func areDistinct(names []string) bool {
	named := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	slices.Sort(named)
	return len(slices.Compact(named)) == filled(names)
}

// hasSought says whether a row has the name of each column that the table is known to have.
func (t *Table) hasSought(row []string) bool {
	return !slices.ContainsFunc(t.sought.Columns, func(name string) bool {
		return !slices.ContainsFunc(row, func(cell string) bool { return strings.EqualFold(cell, name) || phrase.Identifier(cell) == name })
	})
}

// takeSecondRow deals with another row of words under the header: units, or the names under a row of groups.
func (l *layout) takeSecondRow() {
	if len(l.records) < 3 || !l.isWordsAboveValues(l.records[0]) {
		return
	}
	second := l.records[0]
	l.records = l.records[1:]
	grouped := !areDistinct(l.names) || (l.hasSought(second.cells) && !l.hasSought(l.names))
	for c := 1; c < l.width; c++ {
		grouped = grouped || (l.names[c] == "" && second.cells[c] != "")
	}
	if !grouped {
		l.skip(second, "holds units or the like")
		return
	}
	needsGroup, group := !areDistinct(second.cells), ""
	for c, name := range second.cells[:l.width] {
		if l.names[c] != "" {
			group = l.names[c]
		}
		switch {
		case name == "" || name == l.names[c]:
		case needsGroup:
			l.names[c] = strings.TrimSpace(group + " " + name)
		default:
			l.names[c] = name
		}
	}
	l.note("The header takes two rows, down to row %d.", second.row)
}

// isWordsAboveValues tells a row of units from a first row with a slip in it: it has no value, and none of the categories below.
func (l *layout) isWordsAboveValues(r record) bool {
	if !l.fits(r.cells) || slices.ContainsFunc(r.cells, looksLikeValue) {
		return false
	}
	words, dashes, labels := 0, 0, 0
	for c, cell := range r.cells[:l.width] {
		switch {
		case cell == "":
		case l.values[c] && cell == "-":
			dashes++
		case isMissing(cell, true):
		case isFailedValue(cell) || strings.Contains(strings.ToLower(cell), "inf"):
			return false
		case l.values[c]:
			words++
		case slices.Contains(cellsAt(l.sample()[1:], c), cell):
			return false
		case cell != l.names[c] && !strings.ContainsAny(cell[:1], "([-"):
			labels++
		}
	}
	return words > 1 || (words == 1 && labels == 0) || (dashes > 0 && words+labels == 0)
}

// dropRepeatedHeaders mends files that were joined end to end.
func (l *layout) dropRepeatedHeaders() {
	if !l.HasHeader || l.width < 2 {
		return
	}
	header := l.names
	if l.shifted {
		header = header[1:]
	}
	l.records = slices.DeleteFunc(l.records, func(r record) bool {
		repeats := len(r.cells) >= len(header) && slices.Equal(r.cells[:len(header)], header) && !slices.ContainsFunc(header, looksLikeValue)
		if repeats {
			l.skip(r, "repeats the header")
		}
		return repeats
	})
}
