package target

import (
	"slices"

	"gradlab/internal/plan"
)

var errAllLearn = plan.Mistake("samplers", "they all learn θ, and a target has θ fixed; use a sampler that keeps it fixed, or leave them out")

// Spec turns a run's spec, whose samplers may be left out, into the shortest run that has the same target.
func Spec(run plan.Spec) (plan.Spec, error) {
	if len(run.Samplers) > 0 && run.AllLearn() {
		return run, errAllLearn
	}
	spec := plan.Spec{Dataset: run.Dataset, Model: run.Model, Grid: run.Grid, BurnIn: new(0), Draws: new(1), Samplers: []plan.SamplerSpec{{Name: "pcn"}}}
	// One that learns θ stays, since it has a table's model chosen among plainer ones.
	learns := func(s plan.SamplerSpec) bool { return plan.Spec{Samplers: []plan.SamplerSpec{s}}.AllLearn() }
	if i := slices.IndexFunc(run.Samplers, learns); i >= 0 {
		spec.Samplers = append(spec.Samplers, plan.SamplerSpec{Name: run.Samplers[i].Name})
	}
	return spec, nil
}

// Check says why none of the plan's entries samples its target, if none does.
func (t *Target) Check() error {
	if t.Spec.AllLearn() {
		return errAllLearn
	}
	return nil
}
