package summary

import (
	"fmt"
	"math"

	"gradlab/internal/engine"
)

// GoesOn says whether the run decides its own length, by until_ess and max_seconds.
func (r *Run) GoesOn() bool { return r.Spec.GoesOn() && !r.extended.Load() }

// secondsLeft is what remains of each chain's computing time, on average.
func (s *Sampler) secondsLeft() float64 {
	if !s.run.GoesOn() || s.run.Spec.MaxSeconds == nil {
		return math.Inf(1)
	}
	left := *s.run.Spec.MaxSeconds
	for _, log := range s.Chains {
		left -= log.State().Seconds / float64(len(s.Chains))
	}
	return left
}

// OutOfTime says whether the chains have used their max_seconds.
func (s *Sampler) OutOfTime() bool { return s.secondsLeft() <= 0 }

// NextStop is the iteration that the chains may now go on to. Under max_seconds they go in shortening stages, so
// that they end level with each other, and only just past their time.
func (s *Sampler) NextStop() int {
	left, furthest := s.secondsLeft(), 0
	for _, log := range s.Chains {
		furthest = max(furthest, log.State().Iteration)
	}
	switch {
	case math.IsInf(left, 1):
		return s.Iterations()
	case left <= 0:
		return min(furthest, s.Iterations())
	case furthest == 0:
		return 1
	}
	spend := max(left/2, min(left, *s.run.Spec.MaxSeconds/25))
	stage := 1 + min(spend/s.SecondsPerIteration(), 3*float64(furthest))
	return min(furthest+int(stage), s.Iterations())
}

// Shortfall is the factor by which the sampler's draws fall short of the run's goal. It is at most 1 once they meet it.
//
// Before the exact analysis it looks only at the watched components and θ. They cannot be worse than all of x, so a
// shortfall there is certain, and spares that analysis. Neither look depends on the clock, so until_ess alone gives
// the same draws every time.
func (s *Sampler) Shortfall() float64 {
	goal := 0.0
	if s.run.Spec.UntilESS != nil {
		goal = *s.run.Spec.UntilESS
	}
	if s.Analysis() == nil {
		glance := s.weigh(s.tallies(), s.watch(s.BurnIn, s.Done(), len(s.Chains)))
		glance.Doubt = NoDoubt // its R-hat is not the exact one
		return glance.shortfall(goal)
	}
	standing := s.Standing()
	if !standing.Reliable {
		return max(standing.shortfall(goal), 1.01)
	}
	return standing.shortfall(goal)
}

// NextLength returns the draws that should make up a shortfall, or the reason that the sampler should give up.
func (s *Sampler) NextLength(shortfall float64) (int, error) {
	draws := float64(s.Kept())
	// The ESS of a chain that has not mixed flatters it, so it needs at least this many.
	if needed := draws * shortfall; s.Kept() == engine.MaxIterations || (needed > engine.MaxIterations && s.run.Spec.MaxSeconds == nil) {
		return 0, fmt.Errorf("it would need about %s draws, and the limit is %s", Rounded(engine.Number(needed)), Count(engine.MaxIterations))
	}
	// A little more than seems needed saves a round, and no round is so long as to trust a poor estimate.
	const roundTo = 100
	next := draws * min(max(1.15*shortfall, 1.25), 6)
	return min(roundTo*int(math.Ceil(next/roundTo)), engine.MaxIterations), nil
}

// GiveUp records why the sampler ends short of the run's goal.
func (s *Sampler) GiveUp(why error) {
	s.gaveUp.Store(new("stopped short of its goal: " + why.Error()))
	s.run.version.Add(1)
}

// GaveUp returns that note, if there is one.
func (s *Sampler) GaveUp() string {
	if why := s.gaveUp.Load(); why != nil {
		return *why
	}
	return ""
}
