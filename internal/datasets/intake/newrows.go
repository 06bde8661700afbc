package intake

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
)

// ReadingFor returns the options for a second file of inputs: those given, and otherwise those of the data set's file.
func ReadingFor(d *datasets.Dataset, given table.Options) table.Options {
	return table.Options{
		Header: given.Header, Sheet: given.Sheet,
		Decimal: cmp.Or(given.Decimal, d.ReadWith.Decimal), Dates: cmp.Or(given.Dates, d.ReadWith.Dates),
	}
}

// ColumnsFor lists those that a second file of inputs needs.
func ColumnsFor(d *datasets.Dataset) (names []string) {
	for _, s := range d.Sources {
		names = append(names, s.Name)
	}
	return names
}

// NewRowsOf reads a second table of inputs, and adds to its notes. Columns are found by name, or without a header by their order.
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
	input := 0
	for k, s := range d.Sources {
		if c := columns[k]; s.Levels == nil && c.Kind == table.Number && c.Fault == nil && (c.HundredPercent != 0 || s.HundredPercent != 0) {
			t.Budget.Take(8 * (len(t.Rows) + d.Raw.Rows))
			columns[k] = onScaleOf(s, d.Column(input), t, c)
		}
		input += max(1, len(s.Levels))
	}
	return encode(t, d.Sources, columns, linalg.Indices(len(t.Rows)))
}

// onScaleOf converts the cells that are marked as percentages to the scale of a source, whose values are known.
func onScaleOf(s datasets.Source, known []float64, t *table.Table, c *table.Column) *table.Column {
	scale := s.HundredPercent
	if scale == 0 {
		scale = likelierScale(known, c)
	}
	var note string
	switch five := table.Rescale(5, 100, scale); {
	case c.HundredPercent == 0:
		note = fmt.Sprintf("%.60q is not marked as percentages here. It was taken on the data's scale, where 5%% is %g.", c.Name, five)
	case s.HundredPercent == 0:
		note = fmt.Sprintf("%.60q has percentages, and the data's are not marked as such. By the size of the data's numbers, 5%% became %g; "+
			"if that is wrong, write plain numbers.", c.Name, five)
	case scale != c.HundredPercent:
		note = fmt.Sprintf("%.60q was converted to the data's scale, where 5%% is %g.", c.Name, five)
	default:
		return c
	}
	t.Notes = append(t.Notes, note)

	converted := *c
	converted.Values = slices.Clone(c.Values)
	for i, v := range c.Values {
		if c.HundredPercentAt(i) != 0 {
			converted.Values[i] = table.Rescale(v, c.HundredPercent, scale)
		}
	}
	return &converted
}

// likelierScale returns the value of 100% that puts a column's percentages among the known values, or else nearer to their size.
func likelierScale(known []float64, c *table.Column) float64 {
	var fractions []float64
	for i, v := range c.Values {
		if c.HundredPercentAt(i) != 0 && !math.IsNaN(v) {
			fractions = append(fractions, table.Rescale(v, c.HundredPercent, 1))
		}
	}
	if floats.Norm(fractions, 1) == 0 {
		return c.HundredPercent
	}
	low, high := slices.Min(known), slices.Max(known)
	within := func(scale float64) bool {
		return scale*slices.Min(fractions) >= low && scale*slices.Max(fractions) <= high
	}
	size := func(values []float64) float64 { return floats.Norm(values, 1) / float64(len(values)) }
	asPoints := within(100)
	if within(1) == within(100) {
		asPoints = size(known) > 10*size(fractions)
	}
	if asPoints {
		return 100
	}
	return 1
}
