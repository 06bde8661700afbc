package intake

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

const mostClasses = 30

// proposedFor names the default likelihood for a kind of response.
func proposedFor(kind model.ResponseKind) string { return model.DefaultFamily(kind).Name }

func (b *builder) setResponse(c, exposure *table.Column, rows []int) error {
	const bytesPerLabel = 200 // and every row may have its own
	b.table.Budget.Take(bytesPerLabel * len(rows))
	labels := labelsOf(c, rows)
	b.noteSpellings(c)
	if b.family.IsScript() {
		return b.setScriptResponse(c, exposure, labels, rows)
	}
	if b.proposed {
		b.recipe.Likelihood = b.proposeLikelihood(c, labels)
	}
	b.Likelihood, b.family = b.recipe.Likelihood, model.FamilyNamed(b.recipe.Likelihood)
	switch {
	case b.recipe.Trials != "" && b.family.Response != model.Successes:
		return fmt.Errorf("trials: only the %s likelihood takes them, not %.40s", proposedFor(model.Successes), b.Likelihood)
	case b.recipe.Trials == "" && b.family.Response == model.Successes:
		return fmt.Errorf("trials: the %s likelihood needs the column that says how many there were (--trials); for one each, use %s",
			b.Likelihood, proposedFor(model.TwoClasses))
	case b.recipe.Exposure != "" && b.family.Response != model.Counts:
		var names []string
		for _, family := range model.FamiliesFor(model.Counts) {
			names = append(names, family.Name)
		}
		return fmt.Errorf("exposure: only the %s likelihood takes one, not %.40s", strings.Join(names, " or "), b.Likelihood)
	case b.recipe.Positive != "" && b.family.Response != model.TwoClasses:
		return fmt.Errorf("positive: only a likelihood of two labels, such as %s, takes it, not %.40s", proposedFor(model.TwoClasses), b.Likelihood)
	case b.family.New == nil:
		return fmt.Errorf("likelihood: %.40q is not one of %s, %s", b.Likelihood, strings.Join(model.FamilyNames(), ", "), model.ScriptName)
	case b.family.Response == model.TwoClasses:
		return b.setTwoClasses(c, labels, rows)
	case b.family.Response == model.ManyClasses:
		if len(labels) < 2 || len(labels) > mostClasses {
			return fmt.Errorf("column %.60q: %s takes from 2 to %d classes, and it has %d", c.Name, b.Likelihood, mostClasses, len(labels))
		}
		b.setClasses(c, labels, rows)
		b.note("The fields are in the order of the classes: %s.", phrase.AllQuoted(b.Classes))
		b.noteDoubtfulLevels(c)
		return nil
	}
	return b.setValues(c, exposure, rows)
}

// exposuresIn reads some rows of a column of exposures or trials. A missing one is NaN.
func exposuresIn(t *table.Table, c *table.Column, rows []int, family model.Family) (exposures []float64, err error) {
	for _, i := range rows {
		switch v := c.Values[i]; {
		case math.IsNaN(v):
		case family.Response == model.Successes && (c.Kind != table.Number || v < 1 || !isCount(v)):
			return nil, t.Complain(c, i, "the trials are a whole number from 1 up, not %.40q", c.Cells[i])
		case c.Kind != table.Number || v <= 0:
			return nil, t.Complain(c, i, "an exposure is a number above 0, not %.40q", c.Cells[i])
		}
		exposures = append(exposures, c.Values[i])
	}
	return exposures, nil
}

func (b *builder) setValues(c, exposure *table.Column, rows []int) (err error) {
	b.DatedResponse = c.Kind == table.Date
	if exposure != nil {
		if b.Exposure, err = exposuresIn(b.table, exposure, rows, b.family); err != nil {
			return err
		}
	} else if b.family.Response == model.Counts {
		b.Exposure = slices.Repeat([]float64{1}, len(rows))
	}
	for k, i := range rows {
		switch y := c.Values[i]; {
		case c.Kind == table.Text:
			return b.table.Complain(c, i, "%.40q is not a number, which the %s likelihood needs", c.Cells[i], b.Likelihood)
		case b.family.Response == model.Counts && !isCount(y):
			return b.table.Complain(c, i, "a count is a whole number from 0 up, not %.40s", c.Cells[i])
		case b.family.Response == model.Successes && (!isCount(y) || y > b.Exposure[k]):
			return b.table.Complain(c, i, "the successes are a whole number from 0 to the row's %g trials, not %.40s", b.Exposure[k], c.Cells[i])
		}
		b.Y = append(b.Y, c.Values[i])
	}
	if sorted := slices.Sorted(slices.Values(b.Y)); b.family.Response == model.Counts && sorted[len(rows)-1] > 1000*(1+sorted[(len(rows)-1)/2]) {
		b.note("The largest count, %.0f, is far above the rest. Most samplers need a δ small enough for it, so the other rows will mix slowly; "+
			"split-hmc allows for that.", sorted[len(rows)-1])
	}
	return nil
}

// findExposure returns the column of the exposure or of the trials, or nil.
func (b *builder) findExposure() (*table.Column, error) {
	switch r := b.recipe; {
	case r.Exposure != "" && r.Trials != "":
		return nil, errors.New("trials: give trials for successes, or an exposure for counts, not both")
	case r.Exposure != "":
		return b.find("exposure", r.Exposure)
	case r.Trials != "":
		return b.find("trials", r.Trials)
	}
	return nil, nil
}

// isCount says whether v is a whole number from 0 up.
func isCount(v float64) bool { return v >= 0 && v == math.Floor(v) }
