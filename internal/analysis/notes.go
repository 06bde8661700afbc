package analysis

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/script"
)

// notes warn of what went wrong with a sampler, each with its remedy.
func (s *Sampler) notes(standing judge.Standing) []string {
	notes, faults := []string{s.missedTarget(standing.SamplerResult)}, standing.Faults
	if faults.Diverged.Count > 0 {
		notes = append(notes, fmt.Sprintf("%s diverged, so its results may be biased; %s", faults.Diverged, s.shorterSteps()))
	}
	if faults.TooManyCut() && s.IsOutside() {
		notes = append(notes, fmt.Sprintf("%s reached the limit on tree depth, which can slow it but does not bias it", faults.Cut))
	} else if faults.TooManyCut() {
		notes = append(notes, fmt.Sprintf("%s reached the %s of %d, which can slow it but does not bias it; raise %[2]s, or try a longer burn-in",
			faults.Cut, sampler.MaxDepth.Name, s.MaxDepth()))
	}
	if count := int(standing.Statistics[script.NaNRatios.Name]); count > 0 {
		notes = append(notes, fmt.Sprintf("the ratio was NaN in %s of its %s steps after burn-in, each of which counts as a rejection; "+
			"look for the log or root of a negative number, or an overflow", num.Count(count), num.Count(standing.Draws*len(s.Chains))))
	}
	if s.IsOutside() {
		notes = append(notes, s.outsideNotes()...)
	}
	return slices.DeleteFunc(append(notes, s.GaveUp()), func(note string) bool { return note == "" })
}

// shorterSteps says how the user can shorten the sampler's steps.
func (s *Sampler) shorterSteps() string {
	if s.IsOutside() {
		return "try shorter steps"
	}
	if s.Target == 0 {
		return "try a smaller δ, or let it be tuned"
	}
	for _, higher := range []float64{0.95, 0.99} {
		if higher > s.Target {
			return fmt.Sprintf("try a δ-target of %g, or a longer burn-in", higher)
		}
	}
	return "try a longer burn-in, or another sampler"
}

// A tuned sampler whose acceptance is further than this from its target has missed it.
const targetTolerance = 0.1

// atLargestDelta says whether tuning has taken δ as far as the sampler allows.
func (s *Sampler) atLargestDelta() bool {
	const nearly = 0.95 // tuning ends on an average, which stays a little short
	return s.Sampler.MostDelta > 0 && s.MeanDelta() >= nearly*s.Sampler.MostDelta
}

// missedTarget is the note for an acceptance rate that shows poor tuning, or is empty.
func (s *Sampler) missedTarget(r judge.SamplerResult) string {
	if s.Target == 0 || r.Draws == 0 || r.Error != "" {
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
