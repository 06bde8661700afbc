package datasets

import "gradlab/internal/linalg"

// Source is a column of a file that inputs are made from. Text, which has Levels, becomes an indicator for each.
type Source struct {
	Name string
	// Kind is a table.Kind.
	Kind   string
	Levels []string
	// HundredPercent is the value that 100% has, if the column had percentages: 100 or 1.
	HundredPercent float64
}

// NumberSources returns a source for each named column of numbers.
func NumberSources(names []string) (sources []Source) {
	for _, name := range names {
		sources = append(sources, Source{Name: name, Kind: "numbers"})
	}
	return sources
}

// NewRows are rows to be predicted, with their numbers in their file.
type NewRows struct {
	Rows []int
	Raw  linalg.Dense
}

// InputNames lists the inputs that sources make.
func InputNames(sources []Source) (names []string) {
	for _, s := range sources {
		if s.Levels == nil {
			names = append(names, s.Name)
		}
		for _, level := range s.Levels {
			names = append(names, s.Name+"="+level)
		}
	}
	return names
}
