package intake

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
)

// label is one value of a response, with how often and where it first occurs.
type label struct {
	key, text    string
	value        float64
	count, first int
}

// labelKey takes 1 and 1.0 for one label, as the table has taken Yes and yes.
func labelKey(c *table.Column, i int) string {
	switch {
	case math.IsNaN(c.Values[i]) || c.Kind == table.Date:
		return c.Cells[i]
	case c.Kind == table.Text:
		return c.Levels[int(c.Values[i])]
	}
	return strconv.FormatFloat(c.Values[i]+0, 'g', -1, 64) // adding 0 turns −0 into 0
}

// labelsOf returns the labels in order.
func labelsOf(c *table.Column, rows []int) (labels []*label) {
	seen := map[string]*label{}
	for _, i := range rows {
		key := labelKey(c, i)
		if seen[key] == nil {
			seen[key] = &label{key: key, text: c.Cells[i], first: i}
			labels = append(labels, seen[key])
			if c.Kind == table.Number {
				seen[key].value = c.Values[i]
			} else {
				seen[key].text = key
			}
		}
		seen[key].count++
	}
	slices.SortFunc(labels, func(a, b *label) int {
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(strings.ToLower(a.key), strings.ToLower(b.key)), cmp.Compare(a.key, b.key))
	})
	return labels
}

func (b *builder) setClasses(c *table.Column, labels []*label, rows []int) {
	for _, l := range labels {
		b.Classes = append(b.Classes, l.text)
	}
	for _, i := range rows {
		key := labelKey(c, i)
		b.Y = append(b.Y, float64(slices.IndexFunc(labels, func(l *label) bool { return l.key == key })))
	}
}

func (b *builder) setTwoClasses(c *table.Column, labels []*label, rows []int) error {
	if len(labels) > 2 {
		slices.SortStableFunc(labels, func(a, b *label) int { return cmp.Or(b.count-a.count, a.first-b.first) })
		return b.table.Complain(c, labels[2].first, "%.40q is a third label, after %.40q and %.40q; %s takes two, and %s more",
			labels[2].text, labels[0].text, labels[1].text, b.Likelihood, proposedFor(model.ManyClasses))
	}
	if len(labels) == 1 {
		b.note("Every row has the same label, so only the prior holds the fit back.")
		labels = []*label{{text: "another label"}, labels[0]}
	}
	// The later label becomes 1, unless the words themselves or the user say otherwise.
	swap := slices.Contains([]string{"0", "-1", "no", "n", "false", "f", "negative", "absent"}, table.Fold(labels[1].key)) && labels[0].key != "-1"
	if wanted := b.recipe.Positive; wanted != "" {
		if truth, err := strconv.ParseBool(strings.ToLower(wanted)); err == nil && c.Booleans {
			wanted = map[bool]string{false: "0", true: "1"}[truth]
		}
		at := slices.IndexFunc(labels, func(l *label) bool { return l.key == wanted })
		if at < 0 {
			at = slices.IndexFunc(labels, func(l *label) bool { return table.Fold(l.text) == table.Fold(wanted) })
		}
		if at < 0 {
			return fmt.Errorf("positive: the labels are %.40q and %.40q, not %.40q", labels[0].text, labels[1].text, wanted)
		}
		swap = at == 0
	}
	if swap {
		slices.Reverse(labels)
	}
	b.setClasses(c, labels, rows)
	b.note("In %.60q, %.40q became 1 and %.40q became 0.", c.Name, labels[1].text, labels[0].text)
	return nil
}
