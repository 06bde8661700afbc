package analysis

import (
	"fmt"
	"math"
)

// A tuned sampler whose acceptance is further than this from its target has missed it.
const targetTolerance = 0.1

// atLargestDelta says whether tuning has taken δ as far as the sampler allows.
func (s *Sampler) atLargestDelta() bool {
	const nearly = 0.95 // tuning ends on an average, which stays a little short
	return s.Sampler.MostDelta > 0 && s.MeanDelta() >= nearly*s.Sampler.MostDelta
}

// missedTarget is the note for an acceptance rate that shows poor tuning, or is empty.
func (s *Sampler) missedTarget(r SamplerResult) string {
	if s.Target == 0 || r.Draws == 0 {
		return ""
	}
	// Four standard errors keep a short run from being blamed for chance.
	excess := float64(r.Acceptance) - s.Target
	missed := math.Abs(excess) > max(targetTolerance, 2/math.Sqrt(float64(r.Draws)))
	// Accepting more is no fault where no longer step exists. Nor is it after Stan's warm-up, which ends on a cautious δ.
	if !missed || (excess > 0 && (s.atLargestDelta() || s.Sampler.AveragesAcceptance)) {
		return ""
	}
	return fmt.Sprintf("missed its target: it accepts %.0f%%, not %.0f%%, at δ = %.3g", 100*r.Acceptance, 100*s.Target, r.Delta)
}
