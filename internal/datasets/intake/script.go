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
	"gradlab/internal/phrase"
)

// compileScript sets the family, if the likelihood is a script.
func (b *builder) compileScript() (err error) {
	if b.recipe.Likelihood != model.ScriptName {
		b.recipe.Model.Source = ""
		return nil
	} else if b.recipe.Model.Source == "" {
		return errors.New("source: the likelihood is a script, so give its text, which defines log_likelihood(x, y)")
	}
	if b.family, err = datasets.Script(b.recipe.Model.Source); err != nil {
		return fmt.Errorf("likelihood: %w", err)
	}
	return nil
}

// findScriptColumns finds those that the script reads, in the order of the family's.
func (b *builder) findScriptColumns() error {
	for _, name := range b.family.Columns {
		c, err := b.table.FindArgument(name)
		if err != nil {
			err = fmt.Errorf("the script reads a column, but %w. To make it a parameter, give it a default value, as in %.60s=1.0", err, name)
		} else {
			err = checkScriptColumn(b.table, c)
		}
		if err != nil {
			return fmt.Errorf("likelihood: %w", datasets.AtArgument(b.family.Source, name, err))
		}
		b.scriptColumns = append(b.scriptColumns, c)
	}
	return nil
}

func checkScriptColumn(t *table.Table, c *table.Column) error {
	switch {
	case c.Kind == table.Empty:
		return fmt.Errorf("the script reads a column, but %s", whyEmpty(c))
	case c.Kind == table.Text && !datasets.AreTruths(c.Levels):
		row := slices.IndexFunc(c.Values, func(v float64) bool { return !math.IsNaN(v) })
		return t.Complain(c, row, "the script reads this column, and takes only numbers, not text such as %.40q; write two categories as 0 and 1", c.Cells[row])
	}
	return c.Fault
}

// scriptValues has true as 1 and false as 0.
func scriptValues(c *table.Column) []float64 {
	values := slices.Clone(c.Values)
	for i, level := range c.Values {
		if c.Kind == table.Text && !math.IsNaN(level) {
			values[i] = 0
			if strings.EqualFold(c.Levels[int(level)], "true") {
				values[i] = 1
			}
		}
	}
	return values
}

// withScriptColumns leaves out the observed rows that lack a value which the script reads.
func (b *builder) withScriptColumns(observed []int) (complete []int, err error) {
	var leftOut []int
	for _, i := range observed {
		if slices.ContainsFunc(b.scriptColumns, func(c *table.Column) bool { return math.IsNaN(c.Values[i]) }) {
			leftOut = append(leftOut, i)
		} else {
			complete = append(complete, i)
		}
	}
	if complete == nil {
		return nil, fmt.Errorf("likelihood: no row has both a response and all that the script reads: each lacks %s", gapsIn(b.scriptColumns))
	} else if leftOut != nil {
		b.note("%s a gap in %s, which the script reads, and will be left out.", b.listRows(leftOut), gapsIn(b.scriptColumns))
	}
	return complete, nil
}

// setScriptResponse keeps numbers as they are. Two labels become 0 and 1, and so do two numbers if the user says which is 1.
func (b *builder) setScriptResponse(c, exposure *table.Column, labels []*label, rows []int) error {
	b.Likelihood, b.Source = model.ScriptName, b.family.Source
	switch {
	case exposure != nil && !slices.Contains(b.scriptColumns, exposure):
		return fmt.Errorf("likelihood: the script does not read %.60q, which you named as the exposure or the trials; give log_likelihood an argument of that name", exposure.Name)
	case c.Kind == table.Text && len(labels) > 2:
		return b.table.Complain(c, labels[2].first, "a script takes numbers or two labels, and here are %d, such as %.40q; write them as numbers", len(labels), labels[2].text)
	case c.Kind == table.Text || b.recipe.Positive != "":
		return b.setTwoClasses(c, labels, rows)
	}
	if err := b.setValues(c, nil, rows); err != nil {
		return err
	}
	if b.DatedResponse {
		b.note("The script takes the dates in %.60q as y, in days since 1970.", c.Name)
	} else {
		b.note("The script takes the numbers in %.60q as y, as they are: from %s to %s.", c.Name, phrase.Number(4, slices.Min(b.Y)), phrase.Number(4, slices.Max(b.Y)))
	}
	b.NameZerosAndOnes()
	return nil
}

// keepScriptColumns gives the rows their values of the columns that the script reads.
func (b *builder) keepScriptColumns(inputs []*table.Column, fitted, unfitted []int) {
	all := map[string][]float64{}
	for k, c := range b.scriptColumns {
		all[b.family.Columns[k]] = scriptValues(c)
		if slices.Contains(inputs, c) && !b.isAside(c) {
			b.note("The script reads %.60q, which is an input too, as you listed it.", c.Name)
		} else {
			b.note("The script reads %.60q, which is not an input.", c.Name)
		}
	}
	b.table.Budget.Take(16 * len(all) * len(b.table.Rows))
	b.Columns, b.Unobserved.Columns = model.SomeRows(all, fitted...), model.SomeRows(all, unfitted...)
}

// predictionColumns reads what a script's expected(x) and draw(x) need of new rows.
func predictionColumns(family model.Family, t *table.Table) (columns map[string][]float64, err error) {
	for _, name := range family.PredictionColumns() {
		c, err := t.FindArgument(name)
		if err != nil {
			return nil, fmt.Errorf("the script predicts from a column, but %w", err)
		} else if err := checkScriptColumn(t, c); err != nil {
			return nil, err
		}
		if columns == nil {
			columns = map[string][]float64{}
		}
		if columns[name] = scriptValues(c); c.Missing() > 0 {
			t.Notes = append(t.Notes, fmt.Sprintf("The script predicts from %.60q, so a row with a gap there has no prediction that needs it.", c.Name))
		}
	}
	return columns, nil
}
