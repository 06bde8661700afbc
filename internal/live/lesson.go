package live

import (
	"net/url"
	"slices"

	"gradlab/internal/form"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/teach/lessons"
	"gradlab/web/templates"
)

// IsExperiment says whether some runs are a lesson's, with any seed.
func IsExperiment(l lessons.Lesson, list RunList) bool {
	if len(list) == 0 {
		return false
	}
	specs, err := l.Specs(*list[0].Analysis().Spec.Seed)
	return err == nil && slices.EqualFunc(specs, list, func(spec plan.Spec, run KeptRun) bool {
		return form.Command(spec) == form.Command(run.Analysis().Given)
	})
}

// Claims tests a lesson's claims on its experiment, once that has finished and the answer is no longer withheld.
func Claims(l lessons.Lesson, experiment RunList, withheld func() bool) Panel {
	version := func() any { return []bool{experiment.Finished(), withheld()} }
	return Panel{version, func(url.Values) Content {
		var claims []lessons.Claim
		finished := experiment.Finished() && !withheld()
		if finished && !slices.ContainsFunc(experiment, func(run KeptRun) bool { return run.Status().State != race.Done }) {
			claims = l.Claims(experiment.Analyses())
		}
		return Content{Slots: Slots{"claims": templates.Claims(claims, finished)}, Finished: finished}
	}}
}
