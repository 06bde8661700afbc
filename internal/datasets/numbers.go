package datasets

import (
	"bufio"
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

// ReadNumbers reads a CSV file of numbers under a header, by columns. Lines that start with # are comments,
// and NA or an empty cell is NaN. It streams, so it suits large files of draws.
func ReadNumbers(r io.Reader) (names []string, columns [][]float64, err error) {
	reader := csv.NewReader(bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), 1<<16))
	reader.Comment, reader.TrimLeadingSpace, reader.ReuseRecord = '#', true, true
	for {
		record, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF) && (columns == nil || columns[0] == nil):
			return nil, nil, errors.New("the file has no rows of numbers")
		case errors.Is(err, io.EOF):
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
