package table

import (
	"regexp"
	"slices"
	"strings"
)

// dropPreamble sets aside whatever lies above the header, however long: remarks, and details such as "Exported, 2024-01-31".
func (l *layout) dropPreamble() {
	s := shapeOf(l.records)
	top := l.lastRowOfNames(s)
	for top > 0 && l.continuesHeader(s, top) {
		top--
	}
	if !l.outweighsRowsAbove(s, top) {
		top = 0
	}
	// A header of words above words, or of numbers, is not found so. Titles and labelled details are still no part of the table.
	isDetail := func(i int) bool { // which a header with a colon is not, as data follow it
		r, next := l.records[i], l.records[i+1]
		return isLabelled(r) && filled(r.cells) == 2 && !isLabelled(s.rows[0]) && !s.hasCategory(next) && (isLabelled(next) || !hasValue(next))
	}
	for s.filled > 1 && top < len(l.records)-1 && (l.isTitle(top) || isDetail(top)) {
		top++
	}
	if l.endsAtItsHeader() {
		top = len(l.records) - 1
	}
	l.skipAll(l.records[:top], "above the table")
	l.records = l.records[top:]
}

// endsAtItsHeader knows a form that was never filled in: details, a row of names, and nothing more.
func (l *layout) endsAtItsHeader() bool {
	above, last := l.records[:len(l.records)-1], l.records[len(l.records)-1]
	isRow := func(r record) bool { return filled(r.cells) > 1 && !isLabelled(r) }
	return isRow(last) && !hasValue(last) && slices.ContainsFunc(above, isLabelled) && !slices.ContainsFunc(above, isRow)
}

// lastRowOfNames returns the last row that could be a header before the data begin, or 0.
func (l *layout) lastRowOfNames(s shape) (header int) {
	const enoughData = 3
	data, details := 0, 0
	for i := 0; i < len(l.records)-1 && data < enoughData && details < max(maxTitles, len(l.records)/2) && s.valueColumns > 0; i++ {
		l.Budget.Yield.Every(rowsInTurn, i)
		switch r := l.records[i]; {
		case s.couldBeHeader(r):
			// Under rows that could be data, only a break shows that another table begins.
			afterBreak := i > 0 && (l.isSetApart(i) || isLabelled(l.records[i-1]))
			if data+details == 0 || (afterBreak && !slices.Equal(r.cells, l.records[header].cells) && !s.hasCategory(r)) {
				header, data, details = i, 0, 0
			}
		case !s.isData(r):
		case filled(r.cells) <= 2 && !looksLikeValue(r.cells[0]): // as "Height, 12" is
			details++
		default:
			data++
		}
	}
	return header
}

func (l *layout) followsBlank(i int) bool { return l.records[i].row > l.records[i-1].row+1 }

// isSetApart says whether a blank line parts a row from those above it. One that has a blank line under it too may be in a file that is spaced so.
func (l *layout) isSetApart(i int) bool {
	return l.followsBlank(i) && (!l.followsBlank(i+1) || (i > 1 && !l.followsBlank(i-1)))
}

// hasCategory says whether a row has a word that the table has in the same column, as no header would.
func (s shape) hasCategory(r record) bool {
	for c, cell := range r.cells {
		if cell != "" && slices.Contains(cellsAt(s.rows, c), cell) {
			return true
		}
	}
	return false
}

var unit = regexp.MustCompile(`^([(\[].*[)\]]|-|[%°$€£].{0,2}|\pL{1,4}/\pL{1,3}.?|[kcmµμn]?(g|m|l|L|s|Pa|W|V|Hz|mol)|h|min|ppm|days|years)$`)

// continuesHeader says whether a row of names belongs with the row above it: as its units, or as the names in its groups.
func (l *layout) continuesHeader(s shape, i int) bool {
	upper, lower := l.records[i-1], l.records[i]
	switch {
	case isLabelled(upper) || (isLoneText(upper) && filled(lower.cells) > 1):
		return false
	case allFilledAre(lower.cells, unit.MatchString) && filled(upper.cells) >= filled(lower.cells):
		return true
	case l.isSetApart(i) || (filled(upper.cells) <= 2 && hasValue(upper)):
		return false
	case s.hasCategory(lower):
		return s.couldBeHeader(upper)
	}
	// Many rows of words are remarks. Above a single column of values they may be rows with slips, unless they are prose.
	const wordsInProse = 5
	if i > 1 && !l.followsBlank(i-1) && !isLabelled(l.records[i-2]) && filled(l.records[i-2].cells) == filled(upper.cells) &&
		(s.valueColumns > 1 || len(strings.Fields(strings.Join(upper.cells, " "))) >= wordsInProse) {
		return false
	}
	if len(upper.cells) < len(lower.cells) || filled(upper.cells[len(lower.cells):]) > 1 {
		return false
	}
	for c, name := range lower.cells {
		if name == "" && upper.cells[c] != "" {
			return true
		}
	}
	return !areDistinct(lower.cells) || filled(upper.cells) >= filled(lower.cells)
}

// outweighsRowsAbove keeps a table from being taken for the preamble of a summary under it.
func (l *layout) outweighsRowsAbove(s shape, top int) bool {
	below, rivals := len(l.records)-top-1, 0
	for i, r := range l.records[:top] {
		l.Budget.Yield.Every(rowsInTurn, i)
		values, cells := countValues(r.cells)
		// A summary has labels down its first column, and is no wider than its table.
		aboveSummary := !s.values[0] && cells >= s.filled && 4*values >= cells
		if cells > 1 && !isLabelled(r) && (looksLikeValue(r.cells[0]) || aboveSummary) {
			rivals++
		}
	}
	return rivals < below || (s.filled <= 2 && top < maxTitles) // a few rows of two cells are details
}
