package server

import (
	"errors"
	"slices"

	"gradlab/internal/datasets/chains"
	"gradlab/internal/datasets/days"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/num"
	"gradlab/internal/report/tables"
	"gradlab/web/templates"
)

// preview is a file as far as it could be read. table is nil where its Problem stopped that.
type preview struct {
	templates.Preview
	recipe intake.Recipe
	table  *table.Table
}

// view adds what the page shows of the table and its recipe.
func (p preview) view() templates.Preview {
	view, recipe := p.Preview, p.recipe
	view.Notes, view.Response, view.Settings, view.OnGrid = table.NotesOf(p.Problem), recipe.Response, recipe.Settings, recipe.Grid != 0
	if recipe.Covariance != nil {
		view.Covariance = &recipe.Covariance.Name
	}
	if p.table == nil {
		if failure, failed := errors.AsType[*table.Failure](p.Problem); failed {
			view.Sheets = failure.Sheets
		}
		return view
	}
	view.Sheets, view.Sheet, view.Rows = p.table.Sheets, p.table.Sheet, p.table.Rows
	var names []string
	for _, c := range p.table.Columns {
		column := templates.PreviewColumn{
			Name: c.Name, Kind: string(c.Kind), Levels: len(c.Levels), Missing: c.Missing(), IsText: c.Kind == table.Text, Faulty: c.Fault != nil,
			Input: slices.Contains(recipe.Inputs, c.Name), Aside: slices.Contains(recipe.Aside, c.Name), AsText: slices.Contains(recipe.Text, c.Name),
			Written: c.Cells[:min(templates.PreviewRows, len(p.table.Rows))],
		}
		for row := range column.Written {
			column.Read = append(column.Read, readAs(c, row))
		}
		view.Columns, names = append(view.Columns, column), append(names, c.Name)
	}
	view.LooksLikeDraws = chains.LooksLikeDraws(names)
	return view
}

// readAs is a cell's value, where that is not plain from its text.
func readAs(c *table.Column, row int) string {
	read := tables.Cell(num.Float(c.Values[row]))
	if c.Kind == table.Date && read != "" {
		read = days.Text(c.Values[row])
	}
	if c.Kind == table.Text || read == c.Cells[row] {
		return ""
	}
	return read
}
