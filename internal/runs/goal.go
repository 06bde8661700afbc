package runs

import (
	"fmt"
	"math"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

// secondsLeft is what remains of each chain's computing time, on average.
func (r *Run) secondsLeft(s *record.ChainSet) float64 {
	if !r.Record.GoesOn() || r.Record.Spec.MaxSeconds == nil {
		return math.Inf(1)
	}
	left := *r.Record.Spec.MaxSeconds
	for _, log := range s.Chains {
		left -= log.State().Seconds / float64(len(s.Chains))
	}
	return left
}

// outOfTime says whether the chains have used their max_seconds.
func (r *Run) outOfTime(s *record.ChainSet) bool { return r.secondsLeft(s) <= 0 }

// nextStop is the iteration that the chains may now go on to. Under max_seconds they go in shortening stages, so
// that they end level with each other, and only just past their time.
func (r *Run) nextStop(s *record.ChainSet) int {
	left, furthest := r.secondsLeft(s), 0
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
	spend := max(left/2, min(left, *r.Record.Spec.MaxSeconds/25))
	stage := 1 + min(spend/s.SecondsPerIteration(), 3*float64(furthest))
	return min(furthest+int(stage), s.Iterations())
}

// nextLength returns the draws that should make up a shortfall, or the reason that the sampler should give up.
func (r *Run) nextLength(s *record.ChainSet, shortfall float64) (int, error) {
	draws, limit := float64(s.Kept()), plan.MaxIterations
	if r.Record.Spec.MaxDraws != nil {
		limit = *r.Record.Spec.MaxDraws
	}
	// The ESS of a chain that has not mixed flatters it, so it needs at least this many.
	if needed := draws * shortfall; s.Kept() >= limit || (needed > float64(limit) && r.Record.Spec.MaxSeconds == nil) {
		return 0, fmt.Errorf("it would need about %s draws, and the limit is %s", analysis.Rounded(analysis.Number(needed)), analysis.Count(limit))
	}
	// A little more than seems needed saves a round, and no round is so long as to trust a poor estimate.
	const roundTo = 100
	next := draws * min(max(1.15*shortfall, 1.25), 6)
	return min(roundTo*int(math.Ceil(next/roundTo)), limit), nil
}
