package live

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/race"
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

// status stands for them all. Its state is that of the least advanced, and its Draws the most that any is to have.
func (l RunList) status() runStatus {
	order := []race.State{race.Running, race.Queued, race.Paused, race.Stopped, race.Done, race.Failed}
	all := runStatus{Report: race.Report{State: race.Failed, Finished: true}}
	for _, run := range l {
		now := run.Status()
		if slices.Index(order, now.State) < slices.Index(order, all.State) {
			all.State, all.Delay = now.State, now.Delay
		}
		done, total := run.Analysis().Progress()
		all.Done, all.Total, all.Finished = all.Done+done, all.Total+total, all.Finished && now.Finished
		all.Draws = max(all.Draws, slices.Max(run.Analysis().Lengths()))
	}
	return all
}

// Finished says whether they all have.
func (l RunList) Finished() bool {
	return !slices.ContainsFunc(l, func(run KeptRun) bool { return !run.Status().Finished })
}
