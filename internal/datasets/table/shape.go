package table

import (
	"slices"
	"strings"
)

// shape is what a table's rows are like. It is taken from the last of them, since remarks may fill any length of a file's top.
type shape struct {
	rows []record
	// width is the number of cells that most rows have, and filled the most that any row fills.
	width, filled int
	// values marks the columns that hold mostly numbers or dates.
	values       []bool
	valueColumns int
}

func hasValue(r record) bool { return slices.ContainsFunc(r.cells, looksLikeValue) }

// shapeOf goes by the last few rows that have a value. A table of words has only its last rows to go by.
func shapeOf(records []record) shape {
	const enoughRows = 10
	var s shape
	for _, r := range slices.Backward(records[max(0, len(records)-sampleRows):]) {
		if hasValue(r) {
			s.rows = append(s.rows, r)
		} else if len(s.rows) >= 2 && filled(r.cells) > 1 {
			break // the header of a short table
		}
		if len(s.rows) == enoughRows {
			break
		}
	}
	if s.rows == nil {
		s.rows = records[max(0, len(records)-enoughRows):]
	}
	s.width, _ = commonWidth(s.rows)
	for _, r := range s.rows {
		s.filled = max(s.filled, filled(r.cells))
	}
	s.values = make([]bool, s.width)
	for c := range s.values {
		if s.values[c] = mostlyValues(cellsAt(s.rows, c)); s.values[c] {
			s.valueColumns++
		}
	}
	return s
}

// isLabelled says whether a row begins as "Site:" does.
func isLabelled(r record) bool {
	endsInColon := func(cell string) bool { return strings.HasSuffix(cell, ":") }
	return slices.IndexFunc(r.cells, endsInColon) == slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }) && !allFilledAre(r.cells, endsInColon)
}

func allFilledAre(cells []string, is func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !is(cell) })
}

// isData says whether a row could be one of the table's: it has no word among the values, and more of them than a detail would.
func (s shape) isData(r record) bool {
	if len(r.cells) < s.width || isLabelled(r) {
		return false
	}
	present := 0
	for c, cell := range r.cells[:s.width] {
		if !s.values[c] || cell == "" {
			continue
		} else if !looksLikeValue(cell) && !isMissing(cell, true) {
			return false
		}
		present++
	}
	return 2*present > s.valueColumns || (s.values[0] && r.cells[0] != "")
}

// couldBeHeader says whether a row has only names, with one above each column of values but perhaps the first.
func (s shape) couldBeHeader(r record) bool {
	cells := r.cells
	if len(cells) == s.width-1 { // R writes no name above its row names
		cells = append([]string{""}, cells...)
	}
	if s.valueColumns == 0 || len(cells) < s.width || 2*filled(cells) <= s.filled || isLabelled(r) {
		return false
	}
	for c, cell := range cells {
		if c < s.width && s.values[c] && (c > 0 && isMissing(cell, true) || isFailedValue(cell)) {
			return false
		}
		if looksLikeValue(cell) && !isDateAboveNumbers(cell, cellsAt(s.rows, c)) {
			return false
		}
	}
	return true
}
