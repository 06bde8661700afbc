package intake

import (
	"math"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
)

// rowsInTurn are so few that a turn is short even if each has thousands of cells.
const rowsInTurn = 256

// measure counts the inputs that sources make, and the bytes of their names. Each indicator's repeats its column's.
func measure(sources []datasets.Source) (inputs, nameBytes int) {
	for _, s := range sources {
		count := s.InputCount()
		inputs, nameBytes = inputs+count, nameBytes+count*len(s.Name)
	}
	return inputs, nameBytes
}

// encode makes inputs from some rows of a table, one from each of columns for each source. Only those
// that are set aside may be missing.
func encode(t *table.Table, sources []datasets.Source, columns []*table.Column, rows []int) (datasets.NewRows, error) {
	inputs, _ := measure(sources)
	t.Budget.Take(linalg.DenseBytes(len(rows), inputs))
	encoded, at := datasets.NewRows{Raw: linalg.NewDense(len(rows), inputs)}, 0
	for k, s := range sources {
		c := columns[k]
		if s.Levels == nil {
			c = t.As(c, table.Kind(s.Kind))
		}
		if s.Levels == nil && c.Fault != nil {
			return encoded, c.Fault
		}
		levelOf := c.LevelFinder(s.Levels)
		for n, i := range rows {
			t.Budget.Yield.Every(rowsInTurn, n)
			level := -1
			if s.Levels != nil {
				level = levelOf(i)
			}
			switch {
			case level >= 0:
				encoded.Raw.Row(n)[at+level] = 1
			case s.Role == datasets.Aside && (s.Levels != nil || math.IsNaN(c.Values[i])):
				encoded.Raw.Row(n)[at] = math.NaN()
			case math.IsNaN(c.Values[i]):
				return encoded, t.Complain(c, i, "a value is needed here")
			case s.Levels != nil:
				return encoded, t.Complain(c, i, "%.40q is not a category that the data had", c.Cells[i])
			case string(c.Kind) != s.Kind:
				return encoded, t.Complain(c, i, "%.40q is not one of the %s that this column needs", c.Cells[i], s.Kind)
			default:
				encoded.Raw.Row(n)[at] = c.Values[i]
			}
		}
		at += s.InputCount()
	}
	for _, i := range rows {
		encoded.Rows = append(encoded.Rows, t.Rows[i])
	}
	return encoded, nil
}
