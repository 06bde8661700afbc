package exactness

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/engine/adapt"
)

// ownDelta is the δ that a run would give the sampler.
func (r *runner) ownDelta() (float64, error) {
	d := r.sampler
	if d.Target == 0 {
		return d.FixedDelta, nil
	}
	return r.tune(min(d.FirstDelta(r.model, r.options), d.LargestDelta(r.model)), adapt.StepSize{Target: d.Target, Most: d.MostDelta})
}

// tune works on replicates that are not tested.
func (r *runner) tune(first float64, tuning adapt.StepSize) (float64, error) {
	const steps, allowance = 600, 50_000
	state := adapt.State{Delta: first}
	tuning.Start(&state)
	for i := range r.rounds(steps, allowance) {
		r.begin(state.Delta)
		if err := r.step(); err != nil {
			return 0, err
		}
		tuning.Learn(&state, adapt.Step{Iteration: i + 1, BurnIn: steps, Alpha: r.walker.Report.Alpha})
	}
	return state.Delta, nil
}

// largestDelta is the most that a run could give the sampler.
func (r *runner) largestDelta() float64 {
	if r.sampler.Target == 0 {
		return r.sampler.FixedDelta
	}
	return r.sampler.LargestDelta(r.model)
}

// The ladder of δ goes down by halves, between these powers of 2.
const topRung, bottomRung = 6, -10

// rung is how the sampler does at one δ.
type rung struct {
	// speed is its squared move for each unit of work.
	delta, acceptance, speed float64
}

// descend tries each δ of the ladder. It passes over one at which a step fails, since a run may never go there.
// It returns nothing if its allowance does not take it to the bottom.
func (r *runner) descend() (rungs []rung) {
	const allowance = 250_000
	var deltas []float64
	for power := topRung; power >= bottomRung; power-- {
		deltas = append(deltas, min(math.Ldexp(1, power), r.largestDelta()))
	}
	deltas = slices.Compact(deltas)
	end := r.work + allowance
	for _, delta := range deltas {
		if r.work > end {
			return nil
		}
		if rung, err := r.try(delta); err == nil {
			rungs = append(rungs, rung)
		}
	}
	return rungs
}

func (r *runner) try(delta float64) (rung, error) {
	const replicates, allowance = 150, 4000
	var steps, accepted, distance float64
	before := r.work
	for range r.rounds(replicates, allowance) {
		r.begin(delta)
		if err := r.step(); err != nil {
			return rung{}, err
		}
		steps++
		accepted += r.walker.Report.Alpha
		if w, alpha := r.proposal(); alpha > 0 {
			for _, move := range r.moveTo(w) {
				distance += alpha * move * move
			}
		}
	}
	return rung{delta, accepted / steps, distance / float64(r.work-before)}, nil
}

// otherDeltas returns one δ on each side of that at which the sampler moves fastest. A right sampler is right at all of
// them. But near the fastest, a step a little longer or shorter gets just as far, so a mistake in its size cancels out.
func (r *runner) otherDeltas(own float64) (long, short float64) {
	if !r.sampler.HasDelta() {
		return own, own
	}
	rungs := r.descend()
	if len(rungs) == 0 {
		return own, own
	}
	fastest := slices.MaxFunc(rungs, func(a, b rung) int { return cmp.Compare(a.speed, b.speed) })
	if fastest.speed == 0 {
		return own, own
	}
	long, err := r.tune(fastest.delta, adapt.StepSize{Target: 0.45 * fastest.acceptance, Most: min(8*fastest.delta, r.largestDelta())})
	if err != nil {
		long = fastest.delta
	}
	short = rungs[len(rungs)-1].delta
	if i := slices.IndexFunc(rungs, func(slow rung) bool { return slow.delta < fastest.delta && slow.speed < fastest.speed/8 }); i >= 0 {
		short = rungs[i].delta
	}
	return long, short
}
