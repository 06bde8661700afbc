package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// asText keeps a spreadsheet from running a user's text as a formula.
func asText(text string) string {
	if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") {
		return "'" + text
	}
	return text
}

// WriteCells writes a table whose cells may hold users' text.
func WriteCells(w io.Writer, cells [][]string) error {
	rows := make([][]string, len(cells))
	for i, row := range cells {
		for _, cell := range row {
			rows[i] = append(rows[i], asText(cell))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
