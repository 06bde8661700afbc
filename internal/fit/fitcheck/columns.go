package fitcheck

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/linalg"
)

// column has a value at each checked row. A category or a label is its number, or NaN where a row has none.
type column struct {
	datasets.Source
	values []float64
	// isLabel says that the model has no part for it.
	isLabel bool
}

func (c column) isOrdered() bool { return c.Levels == nil && !c.isLabel }

// columns lists the inputs and the labels. A grid has none, since its cells are no rows of a file.
func (c *checker) columns() (columns []column) {
	if c.Rows == nil || c.Data.Grid > 0 {
		return nil
	}
	input := 0
	for _, source := range c.Data.Sources {
		c.yield.Now()
		values := make([]float64, len(c.Rows))
		for k, row := range c.Rows {
			cells := c.Data.Raw.Row(row)[input:][:source.InputCount()]
			if values[k] = cells[0]; source.Levels != nil {
				values[k] = float64(slices.Index(cells, 1))
			}
		}
		if input += source.InputCount(); source.Role != datasets.TableRow {
			columns = append(columns, column{source, values, source.Role == datasets.Aside})
		}
	}
	for _, label := range c.Data.Labels {
		values := make([]float64, len(c.Rows))
		for k, row := range c.Rows {
			if values[k] = float64(label.Codes[row]); values[k] < 0 {
				values[k] = math.NaN()
			}
		}
		columns = append(columns, column{datasets.Source{Name: label.Name}, values, true})
	}
	return columns
}

// groups lists the rows that share each value, from the lowest.
func (c column) groups() (groups [][]int) {
	byValue := map[float64][]int{}
	for row, v := range c.values {
		if !math.IsNaN(v) {
			byValue[v] = append(byValue[v], row)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(byValue)) {
		groups = append(groups, byValue[v])
	}
	return groups
}

// inOrder lists the rows from the lowest value.
func inOrder(values []float64) []int {
	rows := linalg.Indices(len(values))
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return rows
}

func at[T any](items []T, rows []int) (some []T) {
	for _, row := range rows {
		some = append(some, items[row])
	}
	return some
}
