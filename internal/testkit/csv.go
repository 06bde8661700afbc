package testkit

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// ReadCSV reads a CSV file of numbers under a header, by columns. Lines that start with # are comments,
// and NA or an empty cell is NaN. It is strict, for checking what gradlab writes; package chains reads users' files.
func ReadCSV(r io.Reader) (names []string, columns [][]float64, err error) {
	reader := csv.NewReader(r)
	reader.Comment, reader.TrimLeadingSpace, reader.ReuseRecord = '#', true, true
	for {
		record, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF) && (columns == nil || len(columns[0]) == 0):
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
