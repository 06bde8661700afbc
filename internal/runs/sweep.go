package runs

import (
	"errors"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/summary"
)

// SweepSpecs returns the spec at each target from 0.1 to 0.9. A sweep is one run of each.
func SweepSpecs(spec engine.Spec) ([]engine.Spec, error) {
	if slices.ContainsFunc(spec.Samplers, func(s engine.SamplerSpec) bool {
		d, known := sampler.Find(s.Name)
		return known && !d.HasDelta()
	}) {
		return nil, errors.New("samplers: a sweep takes only samplers that have a step size to tune")
	}
	var specs []engine.Spec
	for tenths := 1; tenths <= 9; tenths++ {
		at, err := spec.WithStepSize(new(float64(tenths)/10), nil)
		if err != nil {
			return nil, err
		}
		specs = append(specs, at)
	}
	return specs, nil
}

// Records returns each run's record.
func Records(list []*Run) []*summary.Run {
	records := make([]*summary.Run, len(list))
	for i, r := range list {
		records[i] = r.Record
	}
	return records
}
