package summary

import (
	"fmt"
	"slices"

	"gradlab/internal/engine"
)

// Planned is the draws that each chain is to have. It starts as the entry's, and changes when the run is taken on.
func (s *Sampler) Planned() int { return int(s.planned.Load()) }

// Iterations is the length that each chain is to have.
func (s *Sampler) Iterations() int { return s.BurnIn + s.Planned() }

// SetPlanned changes the draws that each chain is to have. The chains must be standing still.
func (s *Sampler) SetPlanned(draws int) {
	s.planned.Store(int64(draws))
	s.gaveUp.Store(nil)
	for _, log := range s.Chains {
		log.kept.SetCapacity(draws)
		log.traceStore.SetCapacity(s.Iterations())
	}
	s.run.version.Add(1)
}

// Lengths returns each sampler's planned draws.
func (r *Run) Lengths() (draws []int) {
	for _, s := range r.Samplers {
		draws = append(draws, s.Planned())
	}
	return draws
}

// CurrentPlan is the plan with the draws that its samplers are now to have.
func (r *Run) CurrentPlan() *engine.Plan {
	plan := r.WithDraws(r.Lengths())
	if r.extended.Load() {
		plan.Spec.UntilESS, plan.Spec.MaxSeconds = nil, nil
	}
	return plan
}

// CurrentSpec is CurrentPlan's.
func (r *Run) CurrentSpec() engine.Spec { return r.CurrentPlan().Spec }

// Repeat is the shortest spec that gives the run's draws again: the one that was given, with the lengths that it came to.
func (r *Run) Repeat() engine.Spec {
	spec, lengths := r.Given, r.Lengths()
	spec.UntilESS, spec.MaxSeconds = nil, nil
	if slices.Equal(lengths, spec.Lengths()) {
		return spec
	}
	spec.Draws, spec.Samplers = new(slices.Min(lengths)), slices.Clone(spec.Samplers)
	for i, draws := range lengths {
		if spec.Samplers[i].Draws = nil; draws != *spec.Draws {
			spec.Samplers[i].Draws = &draws
		}
	}
	return spec
}

// Extension returns the plan that takes the run on to this many draws a chain. Samplers that have as many stay as
// they are. Its errors name the field draws.
func (r *Run) Extension(draws int) (*engine.Plan, error) {
	if draws < 1 || draws > engine.MaxIterations {
		return nil, fmt.Errorf("draws: takes a whole number from 1 to %d, not %d", engine.MaxIterations, draws)
	}
	var lengths []int
	fewest := engine.MaxIterations
	for _, s := range r.Samplers {
		lengths, fewest = append(lengths, max(draws, s.Kept())), min(fewest, s.Kept())
	}
	if draws <= fewest {
		return nil, fmt.Errorf("draws: every sampler has %d or more already; give the new total, not the number to add", fewest)
	}
	plan := r.WithDraws(lengths)
	plan.Spec.UntilESS, plan.Spec.MaxSeconds = nil, nil
	return plan, plan.CheckSize()
}

// Extend adopts the lengths of an Extension. The run no longer decides its own length.
func (r *Run) Extend(plan *engine.Plan) {
	r.extended.Store(true)
	for i, s := range r.Samplers {
		s.SetPlanned(plan.Entries[i].Draws)
	}
}
