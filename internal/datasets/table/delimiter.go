package table

import (
	"errors"
	"regexp"
	"strings"

	"gradlab/internal/turn"
)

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
