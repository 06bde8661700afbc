package draws

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ReadCSV reads a CSV file of numbers under a header, by columns. Lines that start with # are comments,
// and NA or an empty cell is NaN. It streams, and leaves out the warm-up draws that CmdStan may have saved.
func ReadCSV(r io.Reader) (names []string, columns [][]float64, err error) {
	lines := &warmUpCounter{lines: bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), 1<<16)}
	reader := csv.NewReader(lines)
	reader.Comment, reader.TrimLeadingSpace, reader.ReuseRecord = '#', true, true
	for {
		record, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF) && (columns == nil || len(columns[0]) <= lines.warmUp):
			return nil, nil, errors.New("the file has no rows of numbers")
		case errors.Is(err, io.EOF):
			for c := range columns {
				columns[c] = columns[c][lines.warmUp:]
			}
			return names, columns, nil
		case err != nil:
			return nil, nil, err
		case names == nil:
			for _, name := range record {
				names = append(names, strings.TrimSpace(name))
			}
			columns = make([][]float64, len(names))
			continue
		}
		for c, cell := range record {
			cell = strings.TrimSpace(cell)
			v, err := strconv.ParseFloat(cell, 64)
			if cell == "" || cell == "NA" {
				v = math.NaN()
			} else if err != nil {
				line, _ := reader.FieldPos(c)
				return nil, nil, fmt.Errorf("line %d, column %q: %.40q is not a number", line, names[c], cell)
			}
			columns[c] = append(columns[c], v)
		}
	}
}

// warmUpCounter passes lines on, and counts the rows above CmdStan's comment that adaptation has ended.
type warmUpCounter struct {
	lines        *bufio.Reader
	pending      []byte
	rows, warmUp int
}

func (w *warmUpCounter) Read(p []byte) (int, error) {
	if len(w.pending) == 0 {
		line, err := w.lines.ReadBytes('\n')
		w.pending = line
		switch {
		case len(line) == 0:
			return 0, err
		case bytes.HasPrefix(line, []byte("# Adaptation terminated")):
			w.warmUp = max(0, w.rows-1) // the header is one
		case line[0] != '#' && len(bytes.TrimSpace(line)) > 0:
			w.rows++
		}
	}
	n := copy(p, w.pending)
	w.pending = w.pending[n:]
	return n, nil
}
