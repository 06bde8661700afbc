package intake

import (
	"math"
	"slices"

	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
)

// remarkWords name a column of remarks.
const remarkWords = "note notes comment comments remark remarks memo"

// isRemarks says whether a column has text, and a name such as "Notes".
func isRemarks(c *table.Column) bool {
	return c.Kind == table.Text && len(phrase.WordsOf(c.Name)) == 1 && phrase.NameHas(c.Name, remarkWords)
}

// isSparse says whether a column lacks most of its values, and not in the way of a response whose other rows are to be predicted.
// Such a response has its values first, or has numbers in a fair share of the rows, or is named as one.
func isSparse(c *table.Column) bool {
	const fewestObserved = 10
	rows, present := len(c.Values), len(c.Values)-c.Missing()
	switch {
	case 2*present >= rows:
		return false
	case phrase.NameHas(c.Name, remarkWords):
		return true
	case present == 0 || (c.Fault != nil && c.Kind != table.Text): // it is refused, with the cause
		return false
	}
	comeFirst := !slices.ContainsFunc(c.Values[:present], math.IsNaN)
	named := slices.Contains(responseNames, table.Fold(c.Name))
	fairShare := 5*present >= rows && (named || c.Kind == table.Number)
	return !fairShare && (present < fewestObserved || (!comeFirst && !named))
}

// setAsideSparse takes out of the proposed inputs those that would cost most of the rows that have a response.
func (b *builder) setAsideSparse(inputs []*table.Column, response *table.Column) []*table.Column {
	const fewestLost = 3
	observed, present := len(response.Values)-response.Missing(), map[*table.Column]int{}
	kept := slices.DeleteFunc(slices.Clone(inputs), func(c *table.Column) bool {
		b.table.Budget.Yield.Now()
		for i, v := range c.Values {
			if !math.IsNaN(v) && !math.IsNaN(response.Values[i]) {
				present[c]++
			}
		}
		return 2*present[c] < observed && observed-present[c] >= fewestLost && !b.isAside(c)
	})
	// A table's only input is used in the rows that have it, unless it is nearly empty.
	if len(kept) == len(b.recipe.Aside) && slices.ContainsFunc(inputs, func(c *table.Column) bool { return !b.isAside(c) && !isSparse(c) }) {
		return inputs
	}
	for _, c := range inputs {
		if !slices.Contains(kept, c) {
			b.note("%.60q has a value in only %d of %d rows, so it is set aside, and the other rows are kept. To use it, make it an input (--inputs).",
				c.Name, present[c], observed)
		}
	}
	return kept
}
