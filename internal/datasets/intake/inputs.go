package intake

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"gradlab/internal/account"
	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
	"gradlab/internal/linalg"
)

const (
	mostLevels = 50
	// mostInputs bounds rows × inputs once text has become indicators.
	mostInputs = 30_000_000
)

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
		b.table.Budget.Yield.Every(rowsInTurn, i)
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
		b.Sources = append(b.Sources, datasets.Source{Name: c.Name, Kind: string(c.Kind), Levels: c.Levels})
		switch c.Kind {
		case table.Text:
			b.note("%.60q is text, and became %d indicator columns: %.20q.", c.Name, len(c.Levels), c.Levels[:min(len(c.Levels), 12)])
			b.noteLookalikes(c)
		case table.Date:
			b.note("%.60q holds dates, which became days since 1970.", c.Name)
		}
		if len(fitted) > 1 && !slices.ContainsFunc(fitted, func(i int) bool { return c.Values[i] != c.Values[fitted[0]] }) {
			b.note("%.60q is constant, so it has no effect.", c.Name)
		}
	}
	var nameBytes int
	b.Inputs, nameBytes = measure(b.Sources)
	if b.Inputs > table.MaxColumns || b.Inputs*len(b.table.Rows) > mostInputs {
		return fmt.Errorf("inputs: as indicators they make %d columns, past the limit of 2,000 columns or 30 million cells; leave out text with many values", b.Inputs)
	}
	if bytes, most := 2*linalg.DenseBytes(len(fitted), b.Inputs)+nameBytes, b.mostBytes; most > 0 && bytes > most {
		return account.OverQuota(fmt.Sprintf("as %d inputs, this data set would take %d MiB in memory or more, which passes the quota of %d MiB; use fewer rows or inputs",
			b.Inputs, bytes/account.MiB, most/account.MiB))
	}
	rows, err := encode(b.table, b.Sources, columns, fitted)
	if err == nil {
		b.Standardise = !b.recipe.RawInputs
		b.table.Budget.Take(rows.Raw.Bytes() + 2*nameBytes) // for their scaled copy, and for their names as they are made and kept
		b.SetInputs(rows)
		b.Unobserved, err = encode(b.table, b.Sources, columns, predicted)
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
