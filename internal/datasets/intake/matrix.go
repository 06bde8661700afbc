package intake

import (
	"fmt"
	"math"
	"strconv"

	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// readMatrix takes a square of numbers, which may have names above it, beside it, or both.
func readMatrix(budget turn.Budget, content []byte, o table.Options) (matrix linalg.Dense, names []string, err error) {
	t, err := table.ReadWithin(budget, content, o)
	if err != nil {
		return matrix, nil, err
	}
	// Numbers above the columns, as pandas writes, look like a first row.
	if extra := len(t.Rows) - len(t.Columns); !t.HasHeader && o.Header == "" && (extra == 1 || math.IsNaN(t.Columns[0].Values[0])) && mayHaveNumberedHeader(t) {
		o.Header = "yes"
		return readMatrix(budget, content, o)
	}
	columns := t.Columns
	if first := columns[0]; first.RowNames || first.Kind == table.Text || first.Kind == table.Date || (len(columns) == len(t.Rows)+1 && t.HasHeader) {
		names, columns = first.Cells, columns[1:]
	}
	if len(columns) != len(t.Rows) {
		return matrix, nil, fmt.Errorf("it is not square: it has %d rows and %d columns of numbers", len(t.Rows), len(columns))
	}
	budget.Take(linalg.DenseBytes(len(columns), len(columns)) + linalg.EigenBytes(len(columns)))
	matrix = linalg.NewDense(len(columns), len(columns))
	for j, c := range columns {
		if c.Fault != nil {
			return matrix, nil, c.Fault
		}
		for i, v := range c.Values {
			matrix.Row(i)[j] = v
			if math.IsNaN(v) || c.Kind != table.Number {
				return matrix, nil, t.Complain(c, i, "a number is needed here, not %.40q", c.Cells[i])
			}
		}
		if t.HasHeader && len(names) == j {
			names = append(names, c.Name)
		}
	}
	return matrix, names, nil
}

// mayHaveNumberedHeader says whether a table's first row has whole numbers that all differ.
func mayHaveNumberedHeader(t *table.Table) bool {
	seen := map[string]bool{}
	for _, c := range t.Columns[1:] {
		if _, err := strconv.Atoi(c.Cells[0]); err != nil || seen[c.Cells[0]] {
			return false
		}
		seen[c.Cells[0]] = true
	}
	return len(t.Columns) > 2
}
