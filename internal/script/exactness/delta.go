package exactness

import (
	"math"
	"slices"

	"gradlab/internal/engine/adapt"
)

// ownDelta is the δ that a run would give the sampler. It is tuned on replicates that are not tested.
func (r *runner) ownDelta() (float64, error) {
	const tuningSteps, allowance = 600, 50_000
	d := r.sampler
	if d.Target == 0 {
		return d.FixedDelta, nil
	}
	tuning := adapt.StepSize{Target: d.Target, Most: d.MostDelta}
	state := adapt.State{Delta: min(d.FirstDelta(r.model, r.options), d.LargestDelta(r.model))}
	tuning.Start(&state)
	for i := range r.rounds(tuningSteps, allowance) {
		r.begin(state.Delta)
		if err := r.step(); err != nil {
			return 0, err
		}
		tuning.Learn(&state, adapt.Step{Iteration: i + 1, BurnIn: tuningSteps, Alpha: r.walker.Report.Alpha})
	}
	return state.Delta, nil
}

// ladder lists values of δ that the sampler allows, from the largest down. One that is fixed is not exceeded.
func (r *runner) ladder() []float64 {
	d, largest := r.sampler, r.sampler.LargestDelta(r.model)
	if d.Target == 0 {
		largest = d.FixedDelta
	}
	var rungs []float64
	for power := 4.0; power >= -9; power-- {
		rungs = append(rungs, min(math.Exp2(power), largest))
	}
	return slices.Compact(rungs)
}

// livelyDelta is the δ at which the sampler moves furthest for its work. Mistakes show best there, and its own δ may be
// far off: a strange target, or the mistake itself, can drive that to nothing. The search ends at a δ where a step fails.
func (r *runner) livelyDelta(own float64) float64 {
	const replicates, allowance = 150, 4000
	best, furthest := own, 0.0
	for _, delta := range r.ladder() {
		distance, before := 0.0, r.work
		for range r.rounds(replicates, allowance) {
			r.begin(delta)
			if r.step() != nil {
				return best
			}
			for _, move := range r.move() {
				distance += min(move*move, 4)
			}
		}
		if distance /= float64(r.work - before); distance > furthest {
			best, furthest = delta, distance
		}
	}
	return best
}
