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
	var specs []plan.Spec
	for _, run := range list.Analyses() {
		spec := run.CurrentSpec()
		if spec.Dataset != run.Data.Title() { // a user's: the file's name says more, but two files can share one
			spec.Dataset = run.Data.Title() + " (" + spec.Dataset + ")"
		}
		specs = append(specs, spec)
	}
	return form.Differences(specs)
}

// Comparison has the figure "ranking", and a verdict for each posterior. rowKeys are equal for runs on the same rows.
func Comparison(list RunList, rowKeys []string) Panel {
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
			Slots{"contests": templates.Contests(contests, styles)},
			map[string]viz.Figure{"ranking": viz.Ranking(races, cost, styles)}, finished,
		}
	}}
}
