package intake

import (
	"fmt"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// WithSettings applies a built-in data set's settings to a table of its inputs, then the response.
func WithSettings(info datasets.Info, t *table.Table) (*datasets.Dataset, error) {
	var truth []float64
	columns := slices.DeleteFunc(slices.Clone(t.Columns), func(c *table.Column) bool { return c.RowNames || c.Marginal })
	if last := len(columns) - 1; last == info.Inputs+1 && columns[last].Name == "truth" && columns[last].Missing() == 0 {
		truth, columns = columns[last].Values, columns[:last]
	}
	if !info.TakesRows() {
		return nil, fmt.Errorf("%s takes no other rows", info.Name)
	}
	if len(columns) != info.Inputs+1 {
		return nil, fmt.Errorf("%s takes %d input columns and then the response, but the file has %d columns", info.Name, info.Inputs, len(columns))
	}
	names := table.NamesOf(columns)
	rows, err := encode(t, datasets.NumberSources(names), columns, linalg.Indices(len(t.Rows)))
	if err != nil {
		return nil, err
	}
	t.Budget.Take(rows.Raw.Bytes()) // for their scaled copy
	d := info.WithRows(names, rows, truth)
	return d, checkRows(d, t, columns)
}

func checkRows(d *datasets.Dataset, t *table.Table, columns []*table.Column) error {
	kind := d.Response()
	for i, y := range d.Y {
		switch {
		case kind == model.TwoClasses && y != 0 && y != 1:
			return t.Complain(columns[d.Inputs], i, "a label is 0 or 1, not %g", y)
		case kind == model.Counts && !isCount(y):
			return t.Complain(columns[d.Inputs], i, "a count is a whole number from 0 up, not %g", y)
		}
		for c, v := range d.Raw.Row(i) {
			if d.Grid > 0 && (!isCount(v) || v >= float64(d.Grid)) {
				return t.Complain(columns[c], i, "a cell of %s is numbered 0 to %d, not %g", d.Name, d.Grid-1, v)
			}
		}
	}
	return nil
}

func (b *builder) withSettings() error {
	info, err := datasets.Find(b.recipe.Settings)
	if err != nil {
		return err
	}
	data, err := WithSettings(info, b.table)
	if err != nil {
		return err
	}
	data.Notes, data.Description = b.Notes, "Your rows, with the settings of "+info.Name+"."
	b.Dataset = data
	return nil
}
