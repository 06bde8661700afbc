package table

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"gradlab/internal/turn"
)

// mostTableCells leaves room in a row for row names and a trailing delimiter.
const mostTableCells = MaxColumns + 2

var errOpenQuote = errors.New("a quote is opened and never closed")

// splitter cuts text into cells. encoding/csv would refuse spaces around quotes, and cannot split on runs of spaces and tabs.
type splitter struct {
	delimiter byte
	mostCells int
	padding   string
	isStop    [256]bool
}

func newSplitter(delimiter byte, mostCells int) *splitter {
	s := &splitter{delimiter: delimiter, mostCells: mostCells, padding: " \t"}
	s.isStop[delimiter], s.isStop['\n'] = true, true
	switch delimiter {
	case ' ':
		s.isStop['\t'] = true
	case '\t':
		s.padding = " "
	}
	return s
}

// cutRow appends the cells of the text's first row, which begins on that line, and returns the text after it.
func (s *splitter) cutRow(text string, line int, cells []string) (row []string, rest string, err error) {
	for {
		if text != "" && text[0] <= ' ' {
			text = strings.TrimLeft(text, s.padding)
		}
		cell, quoted := "", strings.HasPrefix(text, `"`)
		if quoted {
			end := closingQuote(text)
			if end < 0 {
				return nil, "", fmt.Errorf("row %d, column %d: %w", line, len(cells)+1, errOpenQuote)
			}
			cell, text = strings.ReplaceAll(text[1:end], `""`, `"`), text[end+1:]
			line += strings.Count(cell, "\n")
		}
		end := 0
		for end < len(text) && !s.isStop[text[end]] {
			end++
		}
		if quoted {
			cell += text[:end]
		} else {
			cell = text[:end]
		}
		if cell = strings.TrimSpace(cell); s.delimiter != ' ' || quoted || cell != "" {
			cells = append(cells, cell)
		}
		switch {
		case len(cells) > s.mostCells:
			return nil, "", errTooManyColumns
		case end == len(text):
			return cells, "", nil
		case text[end] == '\n':
			return cells, text[end+1:], nil
		}
		text = text[end+1:]
	}
}

// surelyTooWide counts a long line's delimiters, which is much quicker than cutting it.
func (s *splitter) surelyTooWide(line string) bool {
	return len(line) > s.mostCells && s.delimiter != ' ' && !strings.Contains(line, `"`) && strings.Count(line, string(rune(s.delimiter))) >= s.mostCells
}

// scan hands over each row that is not blank, until take returns false. Its cells last until the next.
func (s *splitter) scan(text string, yield turn.Yield, take func(record) bool) error {
	var cells []string
	for line := 1; text != ""; {
		row, rest, err := s.cutRow(text, line, cells[:0])
		if err != nil {
			return err
		}
		yield.Now()
		if filled(row) > 0 && !take(record{row: line, cells: row}) {
			return nil
		}
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		text, cells = rest, row
	}
	return nil
}

// scan splits a table, within its limit on columns.
func scan(text string, delimiter byte, yield turn.Yield, take func(record) bool) error {
	return newSplitter(delimiter, mostTableCells).scan(text, yield, take)
}

func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}

// cutHint takes off Excel's first line, such as sep=;. The delimiter is 0 without one.
func cutHint(text string) (delimiter byte, rest string) {
	if len(text) > 5 && strings.HasPrefix(text, "sep=") && text[5] == '\n' {
		return text[4], text[5:]
	}
	return 0, text
}

var dateAndTime = regexp.MustCompile(`(?i)^\d+[-/.]\w+[-/.]\d+ \d\d?:\d\d[\d:.+-]*( ?[ap]m| ?utc|z)?$`)

// findDelimiter takes the one that gives the most even rows and the most numbers.
func findDelimiter(text string, mostCells int, yield turn.Yield) byte {
	best, bestScore := byte(','), 0.0
	for _, delimiter := range []byte("\t;,| ") {
		var sample []record
		values, cells := 0.0, 0.0
		err := newSplitter(delimiter, mostCells).scan(text, yield, func(r record) bool {
			if r.cells[0] == "#" && delimiter == ' ' || strings.HasPrefix(r.cells[0], "# ") {
				return true // a comment
			}
			if delimiter == ' ' && len(sample) > 0 && len(sample[0].cells) == 1 && dateAndTime.MatchString(strings.Join(r.cells, " ")) {
				r.cells = r.cells[:1] // one cell, as the name above it says
			}
			sample = append(sample, record{row: r.row, cells: make([]string, len(r.cells))})
			for _, cell := range r.cells {
				cells++
				if looksLikeValue(cell) {
					values++
				}
			}
			return len(sample) < sampleRows
		})
		if errors.Is(err, errTooManyColumns) && delimiter != ' ' {
			return delimiter
		}
		width, share := commonWidth(sample)
		if score := share + values/max(cells, 1)/2; width > 1 && score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}
