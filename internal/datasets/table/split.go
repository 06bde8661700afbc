package table

import (
	"errors"
	"fmt"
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

// scanner goes through many rows of a text.
type scanner struct {
	mostCells int
	yield     turn.Yield
}

// scan hands over each row that is not blank, until take returns false. Its cells last until the next.
func (s scanner) scan(text string, delimiter byte, take func(record) bool) error {
	splitter := newSplitter(delimiter, s.mostCells)
	var cells []string
	for line := 1; text != ""; {
		row, rest, err := splitter.cutRow(text, line, cells[:0])
		if err != nil {
			return err
		}
		s.yield.Now()
		if filled(row) > 0 && !take(record{row: line, cells: row}) {
			return nil
		}
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		text, cells = rest, row
	}
	return nil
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
