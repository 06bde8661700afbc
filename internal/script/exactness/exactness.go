// Package exactness tests whether a sampler leaves the posterior as it is.
//
// Draw x from the prior, and data from x. That x is an exact draw from the posterior of those data, and a right sampler
// leaves it one. So over many such replicates, a step changes no function of x and the data on average. The idea
// is from Geweke, "Getting it right" (2004). No chain has to converge, and the replicates are independent.
package exactness

import (
	"slices"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// Options may be left empty.
type Options struct {
	// Seed chooses the random numbers. The result depends on nothing else but the sampler.
	Seed  int64
	Yield linalg.Yield
}

// Result is what the check found. It may be shared, and must not be changed.
type Result struct {
	// Exact is true if no fault was found, which is no proof, and false if the sampler is shown wrong. It is nil if the
	// sampler hardly moves, is too costly to check, or failed.
	Exact *bool
	// Message says all that was found, in a few sentences for a beginner.
	Message string
	// Cause is the likely mistake of a sampler that is shown wrong, if its ratios show one. Message includes it.
	Cause Cause
	// Drift is the quantity that drifts, or else the log density. It has no draws if Exact is nil.
	Drift Drift
	// Replicates counts the simulated data sets that were tested. Weaker says that the sampler's cost made them under half the usual.
	Replicates int
	Weaker     bool
	// NaNShare is the share of its ratios that were NaN.
	NaNShare float64
	// Failure is that of a step, which ended the check.
	Failure error
}

// Passed says that no fault was found.
func (r Result) Passed() bool { return r.Exact != nil && *r.Exact }

// Wrong says that the sampler is shown wrong.
func (r Result) Wrong() bool { return r.Exact != nil && !*r.Exact }

// Check tests a sampler that keeps θ fixed. Its work is bounded by counts, whatever the sampler does.
func Check(d sampler.Definition, o Options) Result {
	trials, err := runTrials(d, o)
	if err != nil {
		return Result{Message: err.Error(), Failure: err}
	}
	return conclude(trials)
}

// conclude looks for a drift first, since a sampler that is shown wrong is wrong however slowly it moves.
func conclude(trials []*trial) (r Result) {
	var steps, nans int
	for _, t := range trials {
		r.Replicates += t.replicates
		steps, nans = steps+t.samples[ownStep].steps, nans+t.samples[ownStep].nans
	}
	r.NaNShare = float64(nans) / float64(steps)
	switch f := clearest(findingsOf(trials)); {
	case f.isFault():
		r.Exact, r.Drift, r.Cause = new(bool), f.drift(), trials[0].findCause()
		r.Message = wrongMessage(r, f)
	case r.Replicates < fewestReplicates:
		r.Weaker, r.Message = true, costlyMessage(r)
	case !slices.ContainsFunc(trials, func(t *trial) bool { return t.immobility() == "" }):
		r.Message = immobileMessage(r, trials[0].immobility())
	default:
		passed := true
		r.Exact, r.Drift, r.Weaker = &passed, f.drift(), r.Replicates < usualReplicates/2
		r.Message = passedMessage(r)
	}
	return r
}
