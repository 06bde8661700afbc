package table

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"gradlab/internal/turn"
)

// WholeLines parts text that is still being written into its whole lines, each ending in \n, and the rest.
func WholeLines(text []byte) (lines, rest []byte) {
	end := lastLineEnd(text) + 1
	if lines, rest = text[:end], text[end:]; bytes.IndexByte(lines, '\r') >= 0 {
		lines = []byte(lineEnds.Replace(string(lines)))
	}
	return lines, rest
}

// BeginStream is NewStream for the whole lines that a file has so far. It takes the first so many bytes of them, and
// Parse is for the others. The layout is settled if no later line could have changed it.
func BeginStream(lines []byte, mostColumns int, budget turn.Budget) (s *Stream, taken int, settled bool, err error) {
	taken, settled = sampleLength(lines, sampleRows)
	s, err = NewStream(bytes.NewReader(lines[:taken]), mostColumns, budget)
	// A damaged line must not spoil those before it.
	for rows := sampleRows / 2; rows > 0 && err != nil; rows /= 2 {
		fewer, _ := sampleLength(lines, rows)
		if fewer == taken {
			continue
		}
		if shorter, failure := NewStream(bytes.NewReader(lines[:fewer]), mostColumns, budget); failure == nil {
			return shorter, fewer, settled, nil
		}
	}
	return s, taken, settled, err
}

// sampleLength counts the bytes that sampleLines would take for so many rows, and says whether the lines are enough.
func sampleLength(lines []byte, mostRows int) (length int, enough bool) {
	count, rows, rowBytes := 0, 0, 0
	for line := range bytes.Lines(lines) {
		length, count = length+len(line), count+1
		if text := strings.TrimPrefix(string(line), "\ufeff"); isRow(text) {
			rows, rowBytes = rows+1, rowBytes+len(line)
		}
		if rows == mostRows || isSampleFull(rows, rowBytes) || count > mostSampledLines {
			return length, true
		}
	}
	return length, false
}

// Parse is Next for a line that was written after the Stream came to its end. A blank one gives io.EOF.
func (s *Stream) Parse(line []byte, number int) (Row, error) {
	text, windows, err := decodeLines(bytes.TrimSuffix(line, []byte("\n")), number)
	switch {
	case errors.Is(err, errNotText):
		return Row{}, errors.New("it is not text")
	case err != nil:
		return Row{}, err
	case text == "":
		return Row{}, io.EOF
	}
	s.line, s.sampled, s.lines.windows = number-1, []string{text}, s.lines.windows || windows
	return s.Next()
}
