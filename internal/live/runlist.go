package live

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/web/templates"
)

// RunList is the runs that a page names in its address: a sweep, a comparison or a lesson's experiment.
type RunList []KeptRun

// Views returns the runs as the templates take them.
func (l RunList) Views() (views []templates.Run) {
	for _, run := range l {
		views = append(views, templates.Run{Analysis: run.Analysis(), ID: run.ID(), Finished: run.Status().Finished})
	}
	return views
}

// Analyses returns each run's.
func (l RunList) Analyses() []*analysis.Analysis { return templates.Analyses(l.Views()) }

func (l RunList) version() any {
	var versions []any
	for _, run := range l {
		versions = append(versions, run.Analysis().Version(), run.Status())
	}
	return versions
}

// Finished says whether they all have.
func (l RunList) Finished() bool {
	return !slices.ContainsFunc(l, func(run KeptRun) bool { return !run.Status().Finished })
}
