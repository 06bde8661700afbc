package intake

import (
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/table"
)

// keepLabels keeps the unused columns that put rows in groups, such as a subject's name or a flag. The check of the
// fit looks at them.
func (b *builder) keepLabels(used []*table.Column, fitted []int) {
	const mostLabels = 8
	for _, c := range b.table.Columns {
		if len(b.Labels) == mostLabels || slices.Contains(used, c) || (c.Kind != table.Text && c.Kind != table.Number) {
			continue
		}
		b.table.Budget.Yield.Now()
		codes, groups := groupCodes(c, fitted)
		isFlag, namesGroups := groups == 2, c.Kind == table.Text || isNamedAsIdentifier(c)
		if (isFlag || namesGroups) && groups > 1 && groups < len(fitted) {
			b.Labels = append(b.Labels, datasets.Label{Name: c.Name, Codes: codes})
		}
	}
}

func groupCodes(c *table.Column, rows []int) (codes []int, groups int) {
	known, codes := map[float64]int{}, make([]int, len(rows))
	for k, row := range rows {
		value := c.Values[row]
		if math.IsNaN(value) {
			codes[k] = -1
			continue
		}
		if _, seen := known[value]; !seen {
			known[value] = len(known)
		}
		codes[k] = known[value]
	}
	return codes, len(known)
}
