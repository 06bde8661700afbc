// Package intake makes a data set of a user's table: it proposes what was not said, and says what it chose.
package intake

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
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

const (
	mostLevels = 50
	// mostInputs bounds rows × inputs once text has become indicators.
	mostInputs = 30_000_000
)

// builder holds a data set while it is made.
type builder struct {
	*datasets.Dataset
	table  *table.Table
	recipe Recipe
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

// Build returns the data set, and the recipe with its proposals filled in as far as it got.
func Build(t *table.Table, fileName string, recipe Recipe) (*datasets.Dataset, Recipe, error) {
	b := &builder{&datasets.Dataset{Notes: slices.Clone(t.Notes)}, t, recipe}
	build := b.build
	if recipe.Settings != "" {
		build = b.withSettings
	} else if recipe.Grid != 0 {
		build = b.binPoints
	}
	if err := build(); err != nil {
		return nil, b.recipe, err
	}
	// The same rows and recipe always get the same name.
	digest := sha256.New()
	fmt.Fprintf(digest, "%q %#v", fileName, b.recipe)
	for _, c := range t.Columns {
		fmt.Fprintf(digest, "%q %q", c.Name, strings.Join(c.Cells, "\x00"))
	}
	b.Name, b.FileName, b.Flags = fmt.Sprintf("%s%.6x", datasets.OwnPrefix, digest.Sum(nil)), fileName, b.recipe.flags(fileName)
	b.ReadWith = recipe.Options
	b.Group, b.Needs, b.Credit = "Your data", "", cmp.Or(b.Credit, "Your own file.")
	b.Description = cmp.Or(b.Description, fmt.Sprintf("%.60s in %d rows, from %d inputs.", b.ResponseName, len(b.Y), b.Raw.Cols))
	return b.Dataset, b.recipe, nil
}

func (b *builder) withSettings() error {
	entry, err := datasets.Find(b.recipe.Settings)
	if err == nil {
		b.Dataset, err = entry.FromTable(b.table)
	}
	if err == nil {
		b.Description = "Your rows, with the settings of " + entry.Name + "."
	}
	return err
}

func (b *builder) find(field, name string) (*table.Column, error) {
	c, err := b.table.Find(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", field, err)
	}
	return c, nil
}

func (b *builder) proposeResponse() {
	b.recipe.Response = b.table.Columns[len(b.table.Columns)-1].Name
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
	for _, c := range needed {
		if c.Fault != nil {
			return c.Fault
		}
	}

	var fitted, predicted []int
	for _, i := range b.completeRows(needed) {
		if math.IsNaN(response.Values[i]) && (response.Fault == nil || response.Cells[i] == "") {
			predicted = append(predicted, i)
		} else {
			fitted = append(fitted, i)
		}
	}
	if fitted == nil {
		return errors.New("no row has both a response and all its inputs")
	}
	if predicted != nil {
		b.note("%s no response, and will be predicted.", b.listRows(predicted))
	}
	if err := cmp.Or(b.setInputs(inputs, fitted, predicted), b.setResponse(response, exposure, fitted)); err != nil {
		return err
	}
	return b.chooseModel()
}

func (b *builder) chooseInputs(others ...*table.Column) (inputs []*table.Column, err error) {
	for _, name := range b.recipe.Inputs {
		c, err := b.find("inputs", name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(others, c) || slices.Contains(inputs, c) {
			return nil, fmt.Errorf("inputs: the column %.60q is used twice", c.Name)
		}
		inputs = append(inputs, c)
	}
	for _, c := range b.table.Columns {
		if b.recipe.Inputs != nil || slices.Contains(others, c) {
			continue
		}
		switch identifies := len(c.Levels) == len(c.Cells) && len(c.Cells) > 5; {
		case c.RowNames:
			b.note("The first column holds row names, and is not an input.")
		case c.Kind == table.Empty:
			b.note("%.60q is empty, and is not an input.", c.Name)
		case identifies || len(c.Levels) > mostLevels || strings.EqualFold(c.Name, "id"):
			b.note("%.60q looks like names or identifiers, and is not an input.", c.Name)
		default:
			inputs = append(inputs, c)
		}
	}
	b.recipe.Inputs = nil
	for _, c := range inputs {
		b.recipe.Inputs = append(b.recipe.Inputs, c.Name)
	}
	if inputs == nil {
		return nil, errors.New("inputs: no column is left to be an input; a table needs one beside the response")
	}
	return inputs, nil
}

// listRows begins a sentence about some rows, up to its verb.
func (b *builder) listRows(rows []int) string {
	var numbers []string
	for _, i := range rows[:min(len(rows), 5)] {
		numbers = append(numbers, fmt.Sprint(b.table.Rows[i]))
	}
	if len(rows) == 1 {
		return "1 row (row " + numbers[0] + ") has"
	} else if len(rows) > len(numbers) {
		numbers = append(numbers, "…")
	}
	return fmt.Sprintf("%d rows (%s) have", len(rows), strings.Join(numbers, ", "))
}

func (b *builder) completeRows(needed []*table.Column) (complete []int) {
	var leftOut []int
	for i := range b.table.Rows {
		if slices.ContainsFunc(needed, func(c *table.Column) bool { return math.IsNaN(c.Values[i]) }) {
			leftOut = append(leftOut, i)
		} else {
			complete = append(complete, i)
		}
	}
	if leftOut != nil {
		b.note("%s a missing input, and will be left out.", b.listRows(leftOut))
	}
	return complete
}

func (b *builder) setInputs(columns []*table.Column, fitted, predicted []int) (err error) {
	for _, c := range columns {
		b.Sources = append(b.Sources, datasets.Source{Name: c.Name, Kind: c.Kind, Levels: c.Levels})
		switch {
		case c.Kind == table.Text:
			b.note("%.60q is text, and became %d indicator columns: %.20q.", c.Name, len(c.Levels), c.Levels[:min(len(c.Levels), 12)])
			b.noteLookalikes(c)
		case c.Kind == table.Date:
			b.note("%.60q holds dates, which became days since 1970.", c.Name)
		}
		if len(fitted) > 1 && !slices.ContainsFunc(fitted, func(i int) bool { return c.Values[i] != c.Values[fitted[0]] }) {
			b.note("%.60q is constant, so it has no effect.", c.Name)
		}
	}
	if b.Inputs = len(datasets.InputNames(b.Sources)); b.Inputs > table.MaxColumns || b.Inputs*len(b.table.Rows) > mostInputs {
		return fmt.Errorf("inputs: as indicators they make %d columns, past the limit of 2,000 columns or 30 million cells; leave out text with many values", b.Inputs)
	}
	rows, err := datasets.Encode(b.table, b.Sources, columns, fitted)
	if err == nil {
		b.Standardise = !b.recipe.RawInputs
		b.SetInputs(rows)
		b.Unobserved, err = datasets.Encode(b.table, b.Sources, columns, predicted)
	}
	return err
}

// noteLookalikes points out categories that are probably one, typed in two ways.
func (b *builder) noteLookalikes(c *table.Column) {
	seen := map[string]string{}
	for _, level := range c.Levels {
		key := strings.Trim(strings.ToLower(norm.NFKC.String(level)), ". ")
		if other, found := seen[key]; found {
			b.note("In %.60q, %.40q and %.40q look alike, and were kept as two categories.", c.Name, other, level)
			return
		}
		seen[key] = level
	}
}

func rowsOf(m linalg.Dense) (rows [][]float64) {
	for i := range m.Rows {
		rows = append(rows, m.Row(i))
	}
	return rows
}
