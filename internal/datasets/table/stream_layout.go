package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// ErrNoRows refuses a Stream that has no data.
var ErrNoRows = errors.New("the file has no rows of numbers")

// findLayout names the columns, and takes titles and units out of the rows ahead.
func (s *Stream) findLayout() error {
	var rows []record
	for _, row := range s.ahead {
		if row.Cells != nil {
			rows = append(rows, record{row: row.Line, cells: row.Cells})
		}
	}
	if len(rows) == 0 {
		return ErrNoRows
	}
	width := widthOf(rows, rows)
	for titles := 0; titles < maxTitles && len(rows) > 1 && isTitleAbove(rows[0].cells, rows[1].cells, width); titles++ {
		s.skip(rows[0], "a title")
		rows = rows[1:]
	}

	first := rows[0]
	s.Shifted = len(first.cells) == width-1 && len(rows) > 1 && !slices.ContainsFunc(first.cells, isFraction)
	if s.Shifted {
		first.cells = append([]string{""}, first.cells...)
	}
	if s.HasHeader = isHeaderOfNumbers(first.cells, rows[1:]); s.HasHeader {
		if !fitsWidth(first.cells, width) {
			return fmt.Errorf("line %d: the header has %d names, but most rows have %d cells", first.row, len(first.cells), width)
		}
		s.Names, rows = first.cells[:width], rows[1:]
		if width > 1 && len(rows) > 1 && isUnits(rows[0].cells) && !isUnits(rows[1].cells) {
			s.skip(rows[0], "a row of units")
		}
	} else {
		s.Shifted = false
		s.nameWithoutHeader(first.row, width)
	}
	s.Numbers = numbersOf(rows, s.splitter.delimiter)
	return nil
}

func (s *Stream) skip(r record, what string) {
	s.notes = append(s.notes, fmt.Sprintf("Line %d is %s, and was skipped: %.60q.", r.row, what, strings.TrimSpace(strings.Join(r.cells, " "))))
	s.ahead = slices.DeleteFunc(s.ahead, func(row Row) bool { return row.Line == r.row })
}

// isUnits says whether a row has words or dashes, and no value. A row of NA is data.
func isUnits(row []string) bool {
	isValue := func(cell string) bool { return !isWord(cell) && !isMissing(cell, true) }
	isUnit := func(cell string) bool { return isWord(cell) || cell == "-" || cell == "–" }
	return slices.ContainsFunc(row, isUnit) && !slices.ContainsFunc(row, isValue)
}

func isWord(cell string) bool {
	_, ok := Numbers{}.Parse(cell)
	return !ok && !looksLikeValue(cell)
}

// isTitleAbove says whether a row of words is too empty to be the header, or fits worse than the words under it.
func isTitleAbove(row, next []string, width int) bool {
	if looksLikeValue(row[0]) || isMissing(row[0], true) && filled(row) > 1 {
		return false
	}
	if filled(row) == 1 && width > 2 {
		return true
	}
	aboveHeader := width > 1 && len(next) >= width-1 && !slices.ContainsFunc(next, looksLikeValue)
	return aboveHeader && (filled(row) < filled(next) || !fitsWidth(row, width))
}

func isFraction(cell string) bool {
	v, ok := Numbers{}.Parse(cell)
	if !ok {
		v = parseNumber(cell, comma)
	}
	return math.Abs(v-math.Round(v)) > 0
}

// isHeaderOfNumbers says whether a row is the header of columns of numbers, where inf and True are values too.
func isHeaderOfNumbers(row []string, below []record) bool {
	if !slices.ContainsFunc(row, isWord) {
		fractions := slices.ContainsFunc(below, func(r record) bool { return slices.ContainsFunc(r.cells, isFraction) })
		return isNumberedHeader(row) && (fractions || row[0] == "")
	}
	if len(below) > 0 && !slices.ContainsFunc(row, isFraction) {
		for c, cell := range row[:min(len(row), len(below[0].cells))] {
			if isWord(cell) && !isWord(below[0].cells[c]) {
				return true
			}
		}
	}
	return isHeader(row, below)
}

// isNumberedHeader knows the header 0,1,2,… of pandas, which may follow a blank for its index, and one of years.
func isNumberedHeader(row []string) bool {
	if len(row) > 1 && row[0] == "" {
		row = row[1:]
	}
	start, err := strconv.Atoi(row[0])
	if err != nil || (len(row) == 1 && start != 0 && start != 1) {
		return false
	}
	for c, cell := range row {
		if cell != strconv.Itoa(start+c) {
			return false
		}
	}
	return true
}

// nameWithoutHeader takes the names from the comment above the first row, as NumPy writes them, or makes them up.
func (s *Stream) nameWithoutHeader(firstLine, width int) {
	above := slices.IndexFunc(s.ahead, func(row Row) bool { return row.Line == firstLine }) - 1
	if above >= 0 && !strings.Contains(s.ahead[above].Comment, "=") {
		comment := &s.ahead[above]
		if names := namesIn(comment.Comment, s.splitter.delimiter, width); names != nil {
			s.Names, s.HasHeader, s.headerComment = names, true, comment.Comment
			s.notes = append(s.notes, fmt.Sprintf("The names are from the comment on line %d.", comment.Line))
			return
		}
	}
	s.notes = append(s.notes, fmt.Sprintf("There is no header, so the columns are named V1 to V%d.", width))
	for c := range width {
		s.Names = append(s.Names, fmt.Sprint("V", c+1))
	}
}
