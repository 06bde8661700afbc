package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/phrase"
	"gradlab/internal/turn"
)

// ReadNewRows reads a second file of inputs. It returns its table too, for the notes and the sheets. A refusal is a table.Failure, which has those.
// needs says which inputs the model depends on, or is nil for all. The file may lack the others.
func ReadNewRows(budget turn.Budget, content []byte, d *datasets.Dataset, needs func(input int) bool, given table.Options) (datasets.NewRows, *table.Table, error) {
	sources, sought := withUnneededAside(d.Sources, needs), table.Sought{Response: d.ResponseName, DataSheet: d.ReadWith.Sheet}
	for _, s := range sources {
		if s.Role != datasets.Aside {
			sought.Columns = append(sought.Columns, s.Name)
		}
	}
	sought.Columns = append(sought.Columns, d.Model.Family().PredictionColumns()...)
	// What is not given is as it was for the data set's own file.
	options := table.Options{
		Header: given.Header, Sheet: given.Sheet,
		Decimal: cmp.Or(given.Decimal, d.ReadWith.Decimal), Dates: cmp.Or(given.Dates, d.ReadWith.Dates),
	}
	t, err := table.Seek(budget, content, options, sought)
	if err != nil {
		return datasets.NewRows{}, nil, err
	}
	rows, err := newRowsOf(d, sources, t)
	if err != nil {
		return rows, nil, &table.Failure{Cause: err, Notes: t.Notes, Sheets: t.Sheets}
	}
	for _, c := range t.Columns {
		rows.Written = append(rows.Written, datasets.WrittenColumn{Name: c.Name, Cells: c.Cells})
	}
	return rows, t, nil
}

func withUnneededAside(sources []datasets.Source, needs func(input int) bool) []datasets.Source {
	sources, first := slices.Clone(sources), 0
	for k, s := range sources {
		if needs != nil && !slices.ContainsFunc(linalg.Indices(s.InputCount()), func(level int) bool { return needs(first + level) }) {
			sources[k].Role = datasets.Aside
		}
		first += s.InputCount()
	}
	return sources
}

// newRowsOf reads a second table of inputs, and adds to its notes. Columns are found by name, or without a header by their order.
func newRowsOf(d *datasets.Dataset, sources []datasets.Source, t *table.Table) (rows datasets.NewRows, err error) {
	if d.Table.Rows > 0 {
		return rows, errors.New("your own covariance has no place for new rows; give them rows in it and in the data, with an empty response")
	} else if d.Sources == nil {
		return rows, fmt.Errorf("%s takes no new rows", d.Name)
	}
	if rows, err = inputsOf(d, sources, t); err != nil {
		return rows, err
	}
	for i := 0; i < rows.Raw.Rows && d.Window != nil; i++ {
		for axis, coordinate := range rows.Raw.Row(i) {
			rows.Raw.Row(i)[axis] = d.CellAt(axis, coordinate)
		}
	}
	family := d.Family()
	if rows.Columns, err = predictionColumns(family, t); err != nil || d.ExposureName == "" {
		return rows, err
	}
	if c, missing := t.Find(d.ExposureName); missing == nil {
		rows.Exposure, err = exposuresIn(t, c, linalg.Indices(len(t.Rows)), family)
	} else if family.Response == model.Successes {
		t.Notes = append(t.Notes, fmt.Sprintf("There is no column %.60q, so there are no intervals for new successes.", d.ExposureName))
	} else {
		t.Notes = append(t.Notes, fmt.Sprintf("There is no column %.60q, so the intervals for new counts are for an exposure of 1.", d.ExposureName))
	}
	return rows, err
}

func inputsOf(d *datasets.Dataset, sources []datasets.Source, t *table.Table) (datasets.NewRows, error) {
	columns := slices.Clone(t.Columns)
	if t.HasHeader || len(columns) != len(d.Sources) {
		columns = nil
		var unneeded []string
		for k, s := range sources {
			c, err := t.Find(s.Name)
			if err != nil && s.Role != datasets.Aside {
				return datasets.NewRows{}, err
			} else if err != nil {
				c = table.EmptyColumn(s.Name, len(t.Rows))
			}
			if err != nil && d.Sources[k].Role != datasets.Aside {
				unneeded = append(unneeded, s.Name)
			}
			columns = append(columns, c)
		}
		if unneeded != nil {
			t.Notes = append(t.Notes, fmt.Sprintf("The file lacks %s, which the model leaves out.", phrase.Quoted(unneeded)))
		}
	}
	input := 0
	for k, s := range sources {
		if c := columns[k]; s.Levels == nil && c.Kind == table.Number && c.Fault == nil && (c.HundredPercent != 0 || s.HundredPercent != 0) {
			t.Budget.Take(8 * (len(t.Rows) + d.Raw.Rows))
			columns[k] = onScaleOf(s, d.Column(input), t, c)
		} else if s.Kind == string(table.Date) {
			t.Budget.Take(8 * (len(t.Rows) + 2*d.Raw.Rows))
			columns[k] = t.AsDatesAmong(c, d.Column(input))
		} else if string(c.Kind) != s.Kind {
			t.ForgetNotesOn(c) // its cells will be read as the data's were
		}
		if s.Role == datasets.Aside && s.Levels == nil {
			if c := t.As(columns[k], table.Kind(s.Kind)); string(c.Kind) != s.Kind || c.Fault != nil {
				columns[k] = table.EmptyColumn(s.Name, len(t.Rows))
			}
		}
		input += s.InputCount()
	}
	return encode(t, sources, columns, linalg.Indices(len(t.Rows)))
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
