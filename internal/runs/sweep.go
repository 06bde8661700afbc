package runs

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
)

// SweepSpecs returns the spec at each target from 0.1 to 0.9. A sweep is one run of each.
func SweepSpecs(spec plan.Spec) ([]plan.Spec, error) {
	if slices.ContainsFunc(spec.Samplers, func(s plan.SamplerSpec) bool {
		d, known := sampler.Find(s.Name)
		return known && !d.HasDelta()
	}) {
		return nil, plan.Mistake("samplers", "a sweep takes only samplers that have a step size to tune")
	}
	var specs []plan.Spec
	for tenths := 1; tenths <= 9; tenths++ {
		at, err := spec.WithStepSize(new(float64(tenths)/10), nil)
		if err != nil {
			return nil, err
		}
		specs = append(specs, at)
	}
	return specs, nil
}

// Analyses returns each run's.
func Analyses(list []*Run) (analyses []*analysis.Analysis) {
	for _, r := range list {
		analyses = append(analyses, r.Analysis)
	}
	return analyses
}
