// Package intake makes a data set of a user's table: it proposes what was not said, and says what it chose.
package intake

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
)

// ReadingBytes is the memory that Rows takes beside what it declares to the table's Budget.
const ReadingBytes = 16 << 20

// builder holds a data set while it is made.
type builder struct {
	*datasets.Dataset
	table     *table.Table
	recipe    Recipe
	family    model.Family
	mostBytes int
	// scriptColumns are those that the family names.
	scriptColumns []*table.Column
	// proposed says that the user named no likelihood.
	proposed bool
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

// Rows returns the data set, and the recipe with its proposals filled in as far as it got. Where the data set is Chosen
// it has no terms yet, and package fit gives it those. mostBytes is a quota on its memory, unless it is 0.
func Rows(mostBytes int, t *table.Table, fileName string, recipe Recipe) (*datasets.Dataset, Recipe, error) {
	b := &builder{Dataset: &datasets.Dataset{}, table: t, recipe: recipe, mostBytes: mostBytes, proposed: recipe.Likelihood == ""}
	b.Notes = slices.Clone(t.Notes)
	build := b.build
	if recipe.Settings != "" {
		build = b.withSettings
	} else if recipe.Grid != 0 {
		build = b.binPoints
	}
	err := b.compileScript()
	if err == nil {
		err = build()
	}
	if err != nil {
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
	b.Name, b.FileName, b.Flags = fmt.Sprintf("%s%.6x", datasets.OwnPrefix, digest.Sum(nil)), fileName, b.flags(fileName)
	b.ReadWith = datasets.Reading(recipe.Options)
	b.Group, b.Needs, b.Credit = "Your data", "", cmp.Or(b.Credit, "Your own file.")
	b.Description = cmp.Or(b.Description, fmt.Sprintf("%.60s in %d rows, from %s.", b.ResponseName, len(b.Y), b.origin()))
	return b.Dataset, b.recipe, nil
}

func (b *builder) find(field, name string) (*table.Column, error) {
	c, err := b.table.Find(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", field, err)
	}
	return c, nil
}

// origin says what the response is explained by.
func (b *builder) origin() string {
	if b.Table.Rows > 0 {
		return "your own covariance"
	}
	return english.Plural(len(b.UsedSources()), "input", "")
}

func (b *builder) build() (err error) {
	if b.recipe.Window != "" {
		return errors.New("window: only a list of points has one, so it goes with --grid")
	}
	if err := b.findScriptColumns(); err != nil {
		return err
	}
	if b.recipe.Response == "" {
		b.proposeResponse()
	}
	response, err := b.find("response", b.recipe.Response)
	if err != nil {
		return err
	}
	b.recipe.Response, b.ResponseName = response.Name, response.Name
	if response.Kind == table.Empty {
		return fmt.Errorf("response: %s; choose another (--response)", whyEmpty(response))
	}
	exposure, err := b.findExposure()
	if err != nil {
		return err
	}
	inputs, err := b.chooseInputs(response, exposure)
	if err != nil {
		return err
	}
	needed := slices.DeleteFunc(slices.Clone(inputs), b.isAside)
	if err := b.checkNeeded(inputs, exposure); err != nil {
		return err
	}
	if exposure != nil && !b.family.IsScript() {
		needed, b.ExposureName = append(needed, exposure), exposure.Name
	}
	if b.recipe.Covariance != nil {
		rows, err := b.readCovariance(response)
		if err != nil {
			return err
		}
		inputs = append(inputs, rows)
	}
	observed, predicted, err := b.splitRows(needed, response)
	if err != nil {
		return err
	}
	if err := b.setResponse(response, exposure, observed); err != nil {
		return err
	}
	fitted, unfitted, err := b.holdOut(observed, predicted, exposure)
	if err != nil {
		return err
	}
	if err := b.setInputs(inputs, fitted, unfitted); err != nil {
		return err
	}
	b.keepScriptColumns(inputs, fitted, unfitted)
	b.keepLabels(slices.Concat([]*table.Column{response, exposure}, inputs, b.scriptColumns), fitted)
	b.BurnIn = 5000
	b.askForModel()
	return nil
}

// askForModel leaves the model to be chosen, within what the user has set.
func (b *builder) askForModel() {
	b.Chosen, b.Asked = true, b.recipe.Model
	if !b.proposed {
		b.Asked.Likelihood = b.recipe.Likelihood
	}
}
