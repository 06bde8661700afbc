package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"gradlab/internal/datasets/table/xlsx"
	"gradlab/internal/phrase"
)

func (t *Table) readCategories(c *Column, allMissing bool) {
	cells := slices.Clone(c.Cells)
	for i, kind := range c.kinds {
		if kind == xlsx.Uncomputed {
			cells[i] = ""
		}
	}
	slices.Sort(cells)
	c.Levels = slices.DeleteFunc(slices.Compact(cells), func(level string) bool { return isMissing(level, allMissing) })
	// Beside yes and no, a dash is no third answer.
	answers := slices.DeleteFunc(slices.Clone(c.Levels), func(level string) bool { return isMissing(level, true) })
	if len(answers) == 2 && truthOf(answers[0])+truthOf(answers[1]) == 1 {
		c.Levels = answers
	}
	c.Levels = slices.Clone(c.Levels) // which frees the sorted copy
	c.Values = t.readCells(c, func(i int) float64 {
		if index, found := slices.BinarySearch(c.Levels, c.Cells[i]); found {
			return float64(index)
		}
		return math.NaN()
	}).values
	c.Kind = Text
	if len(c.Levels) == 0 {
		c.Kind = Empty
	}
}

// caseMayMatter knows the codes that letter case tells apart: single letters, and genotypes such as Aa or AaBb.
// Yes and no, true and false, and the sexes are not among them.
func caseMayMatter(folded []string) bool {
	if slices.Contains([]string{"n y", "f t", "f m"}, strings.Join(folded, " ")) {
		return false
	}
	return !slices.ContainsFunc(folded, func(level string) bool {
		letters := []rune(strings.NewReplacer("/", "", " ", "").Replace(level))
		for i := 0; i+1 < len(letters); i += 2 {
			if letters[i] != letters[i+1] {
				return true
			}
		}
		return len(letters) > 1 && len(letters)%2 == 1
	})
}

// joinSpellings makes one category of those that differ only in letter case, width or spacing. It takes their commonest spelling.
func (t *Table) joinSpellings(c *Column) {
	folded, counts := make([]string, len(c.Levels)), make([]int, len(c.Levels))
	for at, level := range c.Levels {
		t.Budget.Yield.Every(rowsInTurn, at)
		folded[at] = Fold(level)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(folded)))
	if len(distinct) == len(c.Levels) {
		return
	}
	if caseMayMatter(distinct) {
		for at, level := range c.Levels {
			folded[at] = norm.NFKC.String(level)
		}
	}
	for _, v := range c.Values {
		if !math.IsNaN(v) {
			counts[int(v)]++
		}
	}
	commonest := map[string]int{}
	for at, key := range folded {
		if best, seen := commonest[key]; !seen || counts[at] > counts[best] {
			commonest[key] = at
		}
	}
	var levels, changes []string
	for at, level := range c.Levels {
		if best := commonest[folded[at]]; best == at {
			levels = append(levels, level)
		} else {
			changes = append(changes, fmt.Sprintf("%.40q is %.40q", level, c.Levels[best]))
		}
	}
	if changes == nil {
		return
	}
	for i, v := range c.Values {
		if !math.IsNaN(v) {
			at, _ := slices.BinarySearch(levels, c.Levels[commonest[folded[int(v)]]])
			c.Values[i] = float64(at)
		}
	}
	c.Levels = levels
	const mostListed = 5
	c.Respelt = fmt.Sprintf("In %.60q, spellings that differ only in letter case, width or spacing were taken for one category: %s. "+
		"To keep them apart, have the column read as text (--text).", c.Name, phrase.And(phrase.FirstOf(changes, mostListed)))
}
