package engine

import (
	"fmt"
	"runtime"
	"slices"
)

// equalise replaces a spec's time budget by the burn-in and draws that each sampler can afford, as a timed pilot
// finds them. Each sampler keeps its proportion of burn-in.
func (p *Plan) equalise(spec Spec) (Spec, error) {
	budget := *spec.EqualSeconds
	spec.EqualSeconds, spec.Samplers = nil, slices.Clone(spec.Samplers)
	for i, e := range p.Entries {
		share := float64(e.BurnIn) / float64(e.Iterations())
		tuning, frozen := e.pilot(min(budget/8, 0.05), p.GroupSize(e, runtime.GOMAXPROCS(0)))
		iterations := budget / (share*tuning + (1-share)*frozen)
		if iterations > MaxIterations {
			return spec, fmt.Errorf("equal_seconds: %s would make %.3g iterations, and the limit is %d; give it less time", e.Label, iterations, MaxIterations)
		}
		spec.Samplers[i].BurnIn, spec.Samplers[i].Draws = new(int(share*iterations)), new(max(1, int((1-share)*iterations)))
	}
	return spec, nil
}

// pilot returns the seconds of an iteration while δ is tuned, and after. It spends about this many seconds on each.
func (e Entry) pilot(seconds float64, groupSize int) (tuning, frozen float64) {
	e.BurnIn = MaxIterations
	chains, stepper := make([]Chain, groupSize), e.NewStepper()
	for i := range chains {
		chains[i] = e.NewChain(i)
	}
	chains, _ = stepper.Advance(chains, 1) // which pays for setting up
	for i := range chains {
		chains[i].Iteration += 2 * e.Sampler.DeltaEvery // past the first iterations, where each changes δ at a cost
	}
	chains, _ = stepper.Advance(chains, 1)
	measure := func() float64 {
		before := chains[0]
		for k := 1; chains[0].Seconds-before.Seconds < seconds/float64(groupSize); k = min(2*k, 64) {
			chains, _ = stepper.Advance(chains, k)
		}
		return (chains[0].Seconds - before.Seconds) / float64(chains[0].Iteration-before.Iteration)
	}
	tuning = measure()
	e.BurnIn = 0
	return tuning, measure()
}

// maxGroup is the number of chains beyond which sharing a pass over U gains nothing.
const maxGroup = 4

// GroupSize is how many of an entry's chains advance together: as many as can while every worker still has a group.
// Chains that factorise go alone, since they share nothing and would only delay a pause.
func (p *Plan) GroupSize(e *Entry, workers int) int {
	if e.Sampler.CacheBytes != nil {
		return 1
	}
	return min(maxGroup, p.Chains, max(1, p.Chains*len(p.Entries)/workers))
}
