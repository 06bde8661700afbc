package intake

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
)

// binPoints counts a list of points on a grid, as a Cox process.
func (b *builder) binPoints() error {
	columns, err := b.chooseInputs()
	switch r, side := b.recipe, b.recipe.Grid; {
	case err != nil:
		return err
	case r.Holdout != 0 || r.Covariance != nil || r.Trials != "" || r.Aside != nil:
		return errors.New("grid: a list of points takes no holdout, covariance, trials or columns to set aside")
	case r.Window != "" && !slices.Contains(Windows, r.Window):
		return fmt.Errorf("window: takes %s, not %.40q", strings.Join(Windows, " or "), r.Window)
	case side < 2 || side > 64:
		return fmt.Errorf("grid: takes a side from 2 to 64, not %d", side)
	case len(columns) != 2 || columns[0].Kind != table.Number || columns[1].Kind != table.Number:
		return errors.New("inputs: a list of points needs exactly two columns of numbers")
	}
	sources := datasets.NumberSources(table.NamesOf(columns))
	if err := b.checkNeeded(columns, nil); err != nil {
		return err
	}
	points, err := encode(b.table, sources, columns, b.completeRows(columns))
	if err != nil {
		return err
	}
	var window datasets.Window
	for axis := range window {
		coordinates := points.Raw.Transposed().Row(axis)
		if len(coordinates) == 0 || slices.Min(coordinates) == slices.Max(coordinates) {
			return fmt.Errorf("inputs: the points do not spread along %.60q", columns[axis].Name)
		}
		window[axis] = [2]float64{slices.Min(coordinates), slices.Max(coordinates)}
	}
	b.note("The grid covers the points' bounding box, %g to %g by %g to %g, taken as a unit square.", window[0][0], window[0][1], window[1][0], window[1][1])
	info := datasets.Info{
		Inputs: 2, Description: fmt.Sprintf("%d points, counted on a %d × %[2]d grid.", points.Raw.Rows, b.recipe.Grid),
		Model:  datasets.Model{Likelihood: proposedFor(model.Counts), Offset: math.Log(float64(points.Raw.Rows)) - 0.5},
		Layout: datasets.Layout{Grid: b.recipe.Grid}, RunDefaults: datasets.RunDefaults{BurnIn: 2000},
	}
	notes := b.Notes
	b.Dataset = info.Binned(sources, points.Raw, window)
	b.Notes, b.Window = notes, &window
	b.survey(points.Raw)
	b.proposed = b.proposed || (model.FamilyNamed(b.recipe.Likelihood).Response != model.Counts && !b.family.IsScript())
	b.askForModel()
	return nil
}
