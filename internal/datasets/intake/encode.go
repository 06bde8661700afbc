package intake

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
)

// rowsInTurn are so few that a turn is short even if each has thousands of cells.
const rowsInTurn = 256

// measure counts the inputs that sources make, and the bytes of their names. Each indicator's repeats its column's.
func measure(sources []datasets.Source) (inputs, nameBytes int) {
	for _, s := range sources {
		count := max(1, len(s.Levels))
		inputs, nameBytes = inputs+count, nameBytes+count*len(s.Name)
	}
	return inputs, nameBytes
}

// encode makes inputs from some rows of a table, one from each of columns for each source. None may be missing.
func encode(t *table.Table, sources []datasets.Source, columns []*table.Column, rows []int) (datasets.NewRows, error) {
	inputs, _ := measure(sources)
	t.Budget.Take(linalg.DenseBytes(len(rows), inputs))
	encoded, at := datasets.NewRows{Raw: linalg.NewDense(len(rows), inputs)}, 0
	for k, s := range sources {
		c := columns[k]
		if s.Levels == nil && c.Fault != nil {
			return encoded, c.Fault
		}
		for n, i := range rows {
			t.Budget.Yield.Every(rowsInTurn, n)
			level := slices.Index(s.Levels, c.Cells[i])
			switch {
			case level >= 0:
				encoded.Raw.Row(n)[at+level] = 1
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
		at += max(1, len(s.Levels))
	}
	for _, i := range rows {
		encoded.Rows = append(encoded.Rows, t.Rows[i])
	}
	return encoded, nil
}

// NewRowsOf reads a second table of inputs. Columns are found by name, or without a header by their order.
func NewRowsOf(d *datasets.Dataset, t *table.Table) (datasets.NewRows, error) {
	if d.Sources == nil {
		return datasets.NewRows{}, fmt.Errorf("%s takes no new rows", d.Name)
	}
	columns := slices.Clone(t.Columns)
	if t.HasHeader || len(columns) != len(d.Sources) {
		columns = nil
		for _, s := range d.Sources {
			c, err := t.Find(s.Name)
			if err != nil {
				return datasets.NewRows{}, err
			}
			columns = append(columns, c)
		}
	}
	return encode(t, d.Sources, columns, linalg.Indices(len(t.Rows)))
}

// ReadingFor returns the options for a second file of inputs: those given, and otherwise those of the data set's file.
func ReadingFor(d *datasets.Dataset, given table.Options) table.Options {
	return table.Options{Header: given.Header, Decimal: cmp.Or(given.Decimal, d.ReadWith.Decimal), Dates: cmp.Or(given.Dates, d.ReadWith.Dates)}
}
