package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// wholeLines is the delimiter of a file of one column, whose cells may have spaces and commas.
const wholeLines = '\n'

// line is a row of text, whole and as a delimiter cuts it.
type line struct {
	text  string
	cells []string
}

func (t *Table) firstLines(text string) (lines []line) {
	splitter := newSplitter(t.delimiter, mostTableCells)
	for whole := range strings.Lines(text) {
		t.Budget.Yield.Now()
		cells, _, err := splitter.cutRow(whole, 1, nil)
		if err != nil || len(lines) == sampleRows {
			break
		}
		if filled(cells) > 0 && !strings.HasPrefix(whole, "#") {
			lines = append(lines, line{strings.TrimSpace(whole), cells})
		}
	}
	return lines
}

// isOneColumn says whether the delimiter that was found only cuts up cells such as Jan 2025, North field or 1,5.
func (t *Table) isOneColumn(text string) bool {
	lines := t.firstLines(text)
	if (t.delimiter != ' ' && t.delimiter != ',') || !slices.ContainsFunc(lines, func(l line) bool { return len(l.cells) > 1 }) {
		return false
	}
	// A spreadsheet that quotes its cells, or pads its rows, has shown its delimiter.
	if t.delimiter == ',' && slices.ContainsFunc(lines, func(l line) bool { return len(l.cells) > 1 && (l.text[0] == '"' || slices.Contains(l.cells, "")) }) {
		return false
	}
	name := slices.IndexFunc(lines, func(l line) bool { return t.isWanted(strings.Trim(l.text, `"`)) })
	switch rows := lines[max(0, name)+1:]; {
	case name >= 0:
		// The line may be a title, above a header that has the same word.
		headers := slices.DeleteFunc(slices.Clone(rows), func(l line) bool { return !slices.ContainsFunc(l.cells, t.isWanted) })
		return len(headers) != 1 && (len(lines[name].cells) > 1 || !t.haveRowNames(rows))
	case len(t.sought.Columns) > 1:
		return false
	case allAre(lines, isDate):
		return true
	default:
		// Rows that are all cut in two may be a title's two columns of whole numbers.
		areNumbers := allAre(rows, isNumberWithComma) && slices.ContainsFunc(rows, func(l line) bool { return len(l.cells) == 1 })
		areWords := t.delimiter == ' ' && allAre(rows, func(text string) bool { return text[0] != '"' && !strings.ContainsFunc(text, unicode.IsDigit) })
		return len(lines[0].cells) == 1 && (allAre(rows, isDate) || areNumbers || areWords)
	}
}

func (t *Table) isWanted(name string) bool {
	return len(t.sought.Columns) == 1 && Fold(name) == Fold(t.sought.Columns[0])
}

func allAre(lines []line, is func(string) bool) bool {
	return !slices.ContainsFunc(lines, func(l line) bool { return !is(l.text) && !isMissing(l.text, true) })
}

func isDate(cell string) bool {
	return looksLikeDate(cell) && (!math.IsNaN(dateParser(dayFirst)(cell)) || !math.IsNaN(dateParser(monthFirst)(cell)))
}

func isNumberWithComma(cell string) bool {
	return !strings.Contains(cell, " ") && looksLikeNumber(cell)
}

// haveRowNames says whether the rows under a single name are as R writes them: a name or a count from 1, and then a cell.
func (t *Table) haveRowNames(rows []line) bool {
	counted, named := t.delimiter != ',' || t.options.Decimal != "comma", true
	for i, row := range rows {
		if len(row.cells) != 2 {
			return false
		}
		counted = counted && row.cells[0] == strconv.Itoa(i+1) && !isDate(row.text)
		repeats := slices.ContainsFunc(rows[:i], func(above line) bool { return above.cells[0] == row.cells[0] })
		named = named && !repeats && (row.text[0] == '"' || (looksLikeNumber(row.cells[1]) && !looksLikeValue(row.text)))
	}
	if counted && len(rows) > 0 && allAre(rows, isNumberWithComma) {
		t.note("The rows begin 1, 2, 3, so %.40q was taken for a row's number and then its cell. If it is one number, set decimal to comma (--decimal).", rows[0].text)
	}
	return counted || named
}
