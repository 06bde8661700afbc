package form

import (
	"slices"

	"gradlab/internal/plan"
)

// Difference is a setting that is not the same in all of some runs. A value is empty where it does not apply.
type Difference struct {
	// Title names it in full. Name is the same for every sampler that has such a setting.
	Title, Name string
	Values      []string
}

// Differences lists what differs between runs, or within a sweep, given the plan.Settings of each. A sampler's own
// settings are compared among the runs that have it.
func Differences(runs [][]plan.Setting) []Difference {
	var all []Difference
	places, swept := map[string]int{}, map[string]bool{}
	for i, settings := range runs {
		for _, s := range settings {
			title := s.Title()
			if _, seen := places[title]; !seen {
				places[title], all = len(all), append(all, Difference{title, s.Name, make([]string, len(runs))})
			}
			all[places[title]].Values[i], swept[title] = s.Value, swept[title] || s.Swept
		}
	}
	return slices.DeleteFunc(all, func(d Difference) bool {
		given := slices.DeleteFunc(slices.Clone(d.Values), func(value string) bool { return value == "" })
		return len(slices.Compact(given)) < 2 && !swept[d.Title]
	})
}

// Phrase is the setting of one run in a few words, or empty if there is nothing to say.
func (d Difference) Phrase(run int) string {
	if d.Values[run] == "" || d.Values[run] == plan.Unset {
		return ""
	}
	return d.Title + " " + d.Values[run]
}
