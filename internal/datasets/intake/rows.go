package intake

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/datasets/table"
	"gradlab/internal/phrase"
)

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

// whyEmpty names a column without a value, and the cause.
func whyEmpty(c *table.Column) string {
	if c.Fault != nil {
		return fmt.Sprintf("%.60q is empty (%v)", c.Name, c.Fault)
	}
	if i := slices.IndexFunc(c.Cells, func(cell string) bool { return cell != "" }); i >= 0 {
		return fmt.Sprintf("%.60q is empty, since its cells are marked as missing, with %q", c.Name, c.Cells[i])
	}
	return fmt.Sprintf("%.60q is empty, with nothing in any of its cells", c.Name)
}

// checkNeeded refuses a column that cannot be used, and says how to do without it.
func (b *builder) checkNeeded(inputs []*table.Column, exposure *table.Column) error {
	for _, c := range inputs {
		if c.Kind == table.Empty {
			return fmt.Errorf("inputs: %s; leave it out (--inputs)", whyEmpty(c))
		} else if c.Fault != nil {
			return fmt.Errorf("%w; or leave the column out of the inputs (--inputs)", c.Fault)
		}
	}
	if exposure == nil {
		return nil
	} else if exposure.Kind == table.Empty {
		return fmt.Errorf("exposure: %s", whyEmpty(exposure))
	}
	return exposure.Fault
}

// gapsIn names the columns that lack values, those that lack the most first.
func gapsIn(columns []*table.Column) string {
	const mostNamed = 5
	missing := map[*table.Column]int{}
	for _, c := range columns {
		missing[c] = c.Missing()
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(c *table.Column) bool { return missing[c] == 0 })
	if len(columns) == 1 {
		return fmt.Sprintf("%.60q", columns[0].Name)
	}
	slices.SortStableFunc(columns, func(a, b *table.Column) int { return cmp.Compare(missing[b], missing[a]) })
	var named []string
	for _, c := range columns {
		named = append(named, fmt.Sprintf("%.60q (%s)", c.Name, english.Plural(missing[c], "row", "")))
	}
	return phrase.Or(phrase.FirstOf(named, mostNamed))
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
	if leftOut == nil {
		return complete
	}
	b.note("%s a missing input, in %s, and will be left out.", b.listRows(leftOut), gapsIn(needed))
	if len(leftOut) > len(complete) {
		b.note("That is most of the table. To keep those rows, leave out the column that they lack (--inputs).")
	}
	return complete
}

// splitRows parts the complete rows into those with a response and those without.
func (b *builder) splitRows(needed []*table.Column, response *table.Column) (observed, predicted []int, err error) {
	if response.Fault != nil {
		return nil, nil, response.Fault
	}
	for _, i := range b.completeRows(needed) {
		if math.IsNaN(response.Values[i]) {
			predicted = append(predicted, i)
		} else {
			observed = append(observed, i)
		}
	}
	if observed == nil {
		return nil, nil, fmt.Errorf("no row has both a response and all its inputs: each lacks %s", gapsIn(append(slices.Clip(needed), response)))
	}
	if observed, err = b.withScriptColumns(observed); err != nil {
		return nil, nil, err
	}
	if predicted != nil {
		b.note("%s no response in %.60q, and will be predicted.", b.listRows(predicted), response.Name)
	}
	return observed, predicted, nil
}
