package tables

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// Learnt has θ in the terms that a model is set in, under a header: a row for each number, and a column for each
// sampler that learns any.
func Learnt(standings []judge.Standing) [][]string {
	standings = slices.DeleteFunc(slices.Clone(standings), func(s judge.Standing) bool { return s.Theta == nil })
	rows, places := [][]string{{"learnt: median (95% interval)"}}, map[string]int{}
	for column, s := range standings {
		rows[0] = append(rows[0], s.Label)
		for _, element := range s.Theta {
			name := learntName(element, s.Theta)
			if places[name] == 0 {
				places[name], rows = len(rows), append(rows, append([]string{name}, slices.Repeat([]string{num.Dash}, len(standings))...))
			}
			if element.Median.Defined() {
				rows[places[name]][1+column] = fmt.Sprintf("%s (%s to %s)", num.Format(element.Median), num.Rounded(element.Lower), num.Rounded(element.Upper))
			}
		}
	}
	return rows
}

func learntName(element judge.ThetaResult, all []judge.ThetaResult) string {
	name := element.Setting
	if element.Input != "" {
		name += " of " + oneLine(element.Input)
	}
	if slices.ContainsFunc(all, func(other judge.ThetaResult) bool { return other.Name == element.Name && other.Field > 1 }) {
		name += fmt.Sprint(", field ", element.Field)
	}
	return name
}

// oneLine keeps a tab or a new line in a user's name from breaking a printed table.
func oneLine(name string) string { return strings.Join(strings.Fields(name), " ") }
