package summary

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine"
)

// A tuned sampler whose acceptance is further than this from its target has missed it.
const targetTolerance = 0.1

// Figures returns the sampler's row of the ranking, without the figures for each component:
// exact once its analysis has them, and provisional before.
func (s *Sampler) Figures() engine.SamplerResult {
	none := engine.Undefined()
	r := engine.SamplerResult{
		Name: s.Sampler.Name, Label: s.Label, Iterations: s.Done(), Draws: s.Kept(),
		RhatMax: none, ESSBulkMin: none, ESSTailMin: none,
	}
	a := s.Analysis()
	r.Provisional = a == nil || !a.Ranked()

	var (
		ess    [][3]float64
		reason string
		// share is the part of a chain's time that its ESS is set against.
		share = 1.0
	)
	if r.Provisional {
		live := s.liveEstimate()
		ess, reason, share, r.RhatMax = live.ess, live.reason, live.share, engine.Number(live.rhat)
	} else {
		ess = a.ranking()
		if why := a.reason.Load(); why != nil {
			reason = *why
		}
		if a.Complete() {
			r.RhatMax, r.ESSBulkMin, r.ESSTailMin = engine.Number(slices.Max(a.Rhat)), engine.Number(slices.Min(a.Bulk)), engine.Number(slices.Min(a.Tail))
		}
	}

	average := func(of *engine.Number, value float64, count int) { *of += engine.Number(value / float64(count)) }
	for c, log := range s.Chains {
		state, chains := log.State(), len(s.Chains)
		acceptance, evaluations := log.rates(state)
		average(&r.Acceptance, acceptance, chains)
		average(&r.Evaluations, evaluations, chains)
		average(&r.Seconds, state.Seconds, chains)
		if c < len(ess) {
			average(&r.ESSMin, ess[c][0], len(ess))
			average(&r.ESSMedian, ess[c][1], len(ess))
			average(&r.ESSMax, ess[c][2], len(ess))
			average(&r.MinESSPerSecond, ess[c][0]/(share*state.Seconds), len(ess))
		}
	}
	if r.Delta = none; s.Sampler.HasDelta() {
		r.Delta = engine.Number(s.MeanDelta())
	}
	if s.Sampler.Learns() && !r.Provisional {
		r.Kappa, r.Theta = new(engine.Number(s.Kappa())), a.theta()
	}
	if reason != "" {
		r.ESSMin, r.ESSMedian, r.ESSMax, r.MinESSPerSecond = none, none, none, none
		r.Notes = append(r.Notes, "no ESS or R-hat: "+reason)
	}
	// Four standard errors keep a short run from being blamed for chance.
	if miss := math.Abs(float64(r.Acceptance) - s.Target); !r.Provisional && s.Target > 0 && r.Draws > 0 &&
		miss > max(targetTolerance, 2/math.Sqrt(float64(r.Draws))) {
		r.Notes = append(r.Notes, fmt.Sprintf("missed its target: it accepts %.0f%%, not %.0f%%, at δ = %.3g", 100*r.Acceptance, 100*s.Target, r.Delta))
	}
	return r
}

// rates returns the acceptance rate and the likelihood evaluations an iteration. During burn-in the first is
// that of a recent window.
func (l *Log) rates(state engine.Chain) (acceptance, evaluations float64) {
	const window = 500
	if kept := float64(state.Iteration - l.sampler.BurnIn); kept > 0 {
		return float64(state.Accepted) / kept, float64(state.Evaluations) / kept
	}
	return l.Traces().MeanAlpha(max(0, state.Iteration-window), state.Iteration), math.NaN()
}

// MeanDelta is the current δ, averaged over the chains.
func (s *Sampler) MeanDelta() (mean float64) {
	if s.Target == 0 {
		return s.Delta // exactly as given
	}
	for _, log := range s.Chains {
		mean += log.State().Delta / float64(len(s.Chains))
	}
	return mean
}

// SecondsPerIteration is the computing time of one chain's iteration.
func (s *Sampler) SecondsPerIteration() float64 {
	seconds, iterations := 0.0, 0
	for _, log := range s.Chains {
		state := log.State()
		seconds, iterations = seconds+state.Seconds, iterations+state.Iteration
	}
	return seconds / float64(iterations)
}
