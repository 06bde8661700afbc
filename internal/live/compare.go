package live

import (
	"net/url"

	"gradlab/internal/analysis"
	"gradlab/internal/form"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// Differences lists the settings in which some runs differ.
func Differences(list RunList) []form.Difference {
	var settings [][]plan.Setting
	for _, run := range list.Views() {
		used := run.Used(run.Finished)
		if used.Spec.Dataset != run.Data.Title() { // a user's: the file's name says more, but two files can share one
			used.Spec.Dataset = run.Data.Title() + " (" + used.Spec.Dataset + ")"
		}
		settings = append(settings, plan.Settings(used))
	}
	return form.Differences(settings)
}

// Comparison has the figure "ranking", what differs, and a verdict for each posterior. rowKeys are equal for runs on the same rows.
func Comparison(list RunList, compared []templates.Compared, rowKeys []string) Panel {
	return Panel{list.version, func(view url.Values) Content {
		finished, cost := list.Finished(), judge.CostNamed(viz.CostControl().Value(view))
		contests, styles := analysis.Compare(list.Analyses(), rowKeys, cost), map[string]viz.Style{}
		var races []judge.Race
		for _, contest := range contests {
			races = append(races, contest.Races...)
			for label, from := range contest.Entrants {
				spec := list[from.Run].Analysis().Spec
				styles[label] = viz.Styles(spec)[spec.Samplers[from.Sampler].Label]
			}
		}
		return Content{
			Slots{"contests": templates.Contests(contests, styles), "differences": templates.DifferenceTable(compared, Differences(list))},
			map[string]viz.Figure{"ranking": viz.Ranking(races, cost, styles)}, finished,
		}
	}}
}
