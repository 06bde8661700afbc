// Package intake makes a data set of a user's table: it proposes what was not said, and says what it chose.
package intake

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Recipe says how a table becomes a data set. What is empty is proposed.
type Recipe struct {
	table.Options
	Response, Likelihood, Exposure string
	// Positive is the label that becomes 1.
	Positive  string
	Inputs    []string
	RawInputs bool
	// Grid, if set, takes two inputs as a list of points, and counts them on a grid of this side.
	Grid int
	// Settings names a built-in data set whose settings the rows take. The rest of the recipe is then not read.
	Settings string
}

// builder holds a data set while it is made.
type builder struct {
	*datasets.Dataset
	table     *table.Table
	recipe    Recipe
	family    model.Family
	mostBytes int
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

// Build returns the data set, and the recipe with its proposals filled in as far as it got.
func Build(t *table.Table, fileName string, recipe Recipe) (*datasets.Dataset, Recipe, error) {
	return BuildWithin(0, t, fileName, recipe)
}

// BuildWithin is Build under a quota on the data set's memory, unless that is 0.
func BuildWithin(mostBytes int, t *table.Table, fileName string, recipe Recipe) (*datasets.Dataset, Recipe, error) {
	b := &builder{Dataset: &datasets.Dataset{Notes: slices.Clone(t.Notes)}, table: t, recipe: recipe, mostBytes: mostBytes}
	build := b.build
	if recipe.Settings != "" {
		build = b.withSettings
	} else if recipe.Grid != 0 {
		build = b.binPoints
	}
	if err := build(); err != nil {
		return nil, b.recipe, &table.Failure{Cause: err, Notes: b.Notes}
	}
	if len(t.Sheets) > 1 {
		b.recipe.Sheet = t.Sheet
	}
	// The same rows and recipe always get the same name.
	digest := sha256.New()
	fmt.Fprintf(digest, "%q %s", fileName, b.recipe.fingerprint())
	for _, c := range t.Columns {
		t.Budget.Yield.Now()
		fmt.Fprintf(digest, "%q %q", c.Name, strings.Join(c.Cells, "\x00"))
	}
	b.Name, b.FileName, b.Flags = fmt.Sprintf("%s%.6x", datasets.OwnPrefix, digest.Sum(nil)), fileName, b.recipe.flags(fileName)
	b.ReadWith = datasets.Reading(recipe.Options)
	b.Group, b.Needs, b.Credit = "Your data", "", cmp.Or(b.Credit, "Your own file.")
	b.Description = cmp.Or(b.Description, fmt.Sprintf("%.60s in %d rows, from %s.", b.ResponseName, len(b.Y), english.Plural(b.Raw.Cols, "input", "")))
	return b.Dataset, b.recipe, nil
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

func (b *builder) find(field, name string) (*table.Column, error) {
	c, err := b.table.Find(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", field, err)
	}
	return c, nil
}

func (b *builder) proposeResponse() {
	for _, c := range b.table.Columns {
		if !c.Marginal || b.recipe.Response == "" {
			b.recipe.Response = c.Name
		}
	}
	for _, name := range []string{"class", "label", "outcome", "target", "response", "y"} {
		if c, err := b.table.Find(name); err == nil {
			b.recipe.Response = c.Name
		}
	}
	b.note("The response is %.60q.", b.recipe.Response)
}

func (b *builder) build() (err error) {
	if b.recipe.Response == "" {
		b.proposeResponse()
	}
	var response, exposure *table.Column
	if response, err = b.find("response", b.recipe.Response); err != nil {
		return err
	}
	b.recipe.Response, b.ResponseName = response.Name, response.Name
	if response.Kind == table.Empty {
		return fmt.Errorf("response: %s; choose another (--response)", whyEmpty(response))
	}
	if b.recipe.Exposure != "" {
		if exposure, err = b.find("exposure", b.recipe.Exposure); err != nil {
			return err
		}
	}
	inputs, err := b.chooseInputs(response, exposure)
	if err != nil {
		return err
	}
	needed := inputs
	if exposure != nil {
		needed = append(slices.Clip(inputs), exposure)
	}
	if err := b.checkNeeded(inputs, exposure); err != nil {
		return err
	}
	fitted, predicted, err := b.splitRows(needed, response)
	if err != nil {
		return err
	}
	if err := cmp.Or(b.setInputs(inputs, fitted, predicted), b.setResponse(response, exposure, fitted)); err != nil {
		return err
	}
	return b.chooseModel()
}

func rowsOf(m linalg.Dense) (rows [][]float64) {
	for i := range m.Rows {
		rows = append(rows, m.Row(i))
	}
	return rows
}
