package table

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// cutHint takes off Excel's first line, such as sep=;. The delimiter is 0 without one.
func cutHint(text string) (delimiter byte, rest string) {
	if len(text) > 5 && strings.HasPrefix(text, "sep=") && text[5] == '\n' {
		return text[4], text[5:]
	}
	return 0, text
}

// fromFirstRows passes over a long preamble, whose prose says nothing of the delimiter. It returns the text from the line
// above the first few rows, which it knows by the surest sign that the text has.
func (s scanner) fromFirstRows(text string) string {
	const enoughRows, shortPreamble, mostBytes = 3, 3, 200
	for _, isRow := range []func(line string) bool{hasDelimitedValue, hasSpacedValues, hasDelimiter} {
		lines, rows, at, above := 0, 0, 0, 0
		for line := range strings.Lines(text) {
			s.yield.Every(rowsInTurn, lines)
			switch start := strings.TrimSpace(line[:min(len(line), mostBytes)]); {
			case start == "":
			case !commentOrDetail.MatchString(start) && isRow(start):
				rows++
			default:
				rows, above = 0, at
			}
			lines, at = lines+1, at+len(line)
			if rows == enoughRows || lines > longestPreamble {
				break
			}
		}
		if rows == enoughRows && lines-rows > shortPreamble {
			return text[above:]
		} else if rows == enoughRows {
			break
		}
	}
	return text
}

// longestPreamble bounds the search for a row of values in a file that has none.
const longestPreamble = 10_000

var commentOrDetail = regexp.MustCompile(`^(#|[^\t;,|]*(=|:"?[\t;,| ]))`)

func isDelimiter(r rune) bool { return strings.ContainsRune("\t;,|", r) }

func hasDelimiter(line string) bool { return strings.ContainsFunc(line, isDelimiter) }

func isQuotedValue(cell string) bool { return looksLikeValue(strings.Trim(cell, `" `)) }

func hasDelimitedValue(line string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(line, isDelimiter), isQuotedValue)
}

// hasSpacedValues tells a row from a sentence with a number in it.
func hasSpacedValues(line string) bool {
	cells := strings.Fields(line)
	return 2*len(slices.DeleteFunc(slices.Clone(cells), isQuotedValue)) < len(cells)
}

// findDelimiter takes the one that gives the most even rows and the most numbers.
func (s scanner) findDelimiter(text string) byte {
	best, bestScore, bestShare := byte(','), 0.0, 0.0
	for _, delimiter := range []byte("\t;,| ") {
		var sample []record
		values, cells := 0.0, 0.0
		err := s.scan(text, delimiter, func(r record) bool {
			if r.cells[0] == "#" && delimiter == ' ' || strings.HasPrefix(r.cells[0], "# ") {
				return true // a comment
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
		// Cells such as 2010 Q1 give numbers when they are cut at spaces, so spaces must give rows that are no less even.
		if score := share + values/max(cells, 1)/2; width > 1 && score > bestScore && (delimiter != ' ' || share >= bestShare) {
			best, bestScore, bestShare = delimiter, score, share
		}
	}
	return best
}
