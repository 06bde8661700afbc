package report

import (
	"slices"

	"gradlab/internal/datasets"
)

const (
	// renamedSuffix is added to an input's name until no other column has it.
	renamedSuffix = "_input"
	// dateSuffix names the column that has another's values as dates.
	dateSuffix = "_iso"
)

// inputHeadings names each input's column, so that neither it nor its column of dates has the name of another.
func inputHeadings(data *datasets.Dataset, own []string) []string {
	taken, given := map[string]bool{}, map[string]bool{}
	for _, name := range own {
		taken[name] = true
	}
	var indicators, dated, others []int
	for input, name := range data.InputNames {
		given[asText(name)] = true
		switch {
		case data.SourceOf(input).Levels != nil:
			indicators = append(indicators, input)
		case data.DatedInput(input):
			dated = append(dated, input)
		default:
			others = append(others, input)
		}
	}

	headings := make([]string, len(data.InputNames))
	for _, input := range slices.Concat(indicators, dated, others) { // the names that gradlab makes choose first
		wanted, hasDates := asText(data.InputNames[input]), data.DatedInput(input)
		name := wanted
		for taken[name] || (hasDates && taken[name+dateSuffix]) || (name != wanted && given[name]) {
			name += renamedSuffix
		}
		headings[input], taken[name] = name, true
		if hasDates {
			taken[name+dateSuffix] = true
		}
	}
	return headings
}
