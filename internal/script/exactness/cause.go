package exactness

import (
	"math"
	"slices"
)

// Cause is a usual mistake, in words. It is empty where the sampler's ratios show none.
type Cause string

// The causes that show in the ratios themselves.
const (
	AlwaysAccepts Cause = "It accepts every proposal, since its log ratio is never below 0. That is right only for a move that keeps the posterior by itself, " +
		"as a correct slice sampler's does. Any other needs the logarithm of its Metropolis–Hastings ratio: a difference of log densities, and not a quotient or a probability."
	OnlyUpwards Cause = "Its proposal only ever raises w, so there is no way back. uniform() lies between 0 and 1: subtract 0.5 from it, or use normal()."
	NoQ         Cause = "Its ratio compares only the two densities. That is right only if the way back is as easy to propose as the way there, which a drift, " +
		"or a step size that depends on the point, spoils. The ratio then needs the proposal's density q: add log q of the way back, and subtract log q of the way there."
	OnlyLikelihood Cause = "Its ratio compares only the two likelihoods. That is right only for a proposal that keeps the prior exactly, as pCN's does. " +
		"Either the proposal's mean or variance is off, or the ratio needs the prior and the proposal's density q too."
)

// findCause goes from the surest evidence to the least. Its trial should have the likelihood that is not Gaussian, since
// on the other one a path of many leaps is a normal proposal too.
func (t *trial) findCause() Cause {
	proposals, passed := t.tryRepairs()
	// At a δ that is not round, δ, δ² and their halves and doubles all differ.
	steps := t.normalSteps(0.7 * min(1, t.deltas[longStep]))
	if steps != nil {
		passed = exactRepairs(steps) // a test cannot tell a right repair from one that is nearly so
	}
	all := func(holds func(proposal) bool) bool {
		return len(proposals) > 0 && !slices.ContainsFunc(proposals, func(p proposal) bool { return !holds(p) })
	}
	// A ratio that is capped at 1 accepts the same.
	acceptsLike := func(a, b float64) bool { return isClose(min(a, 0), min(b, 0)) }
	// A slice sampler has no ratio to repair. It may slice the wrong density, but another repair passes only by chance.
	if all(func(p proposal) bool { return p.ratio == 0 }) {
		passed = slices.DeleteFunc(passed, func(c Cause) bool { return c != PriorTwice && c != PriorLeftOut })
	}
	switch {
	case len(passed) == 1:
		return passed[0]
	case all(func(p proposal) bool { return !p.lowers }) && !t.noise.drewNormals:
		return OnlyUpwards
	case all(func(p proposal) bool { return acceptsLike(p.ratio, p.density) }):
		return NoQ
	case all(func(p proposal) bool { return acceptsLike(p.ratio, p.f) }):
		return OnlyLikelihood
	}
	cause := causeBesideQ(steps)
	if cause != OneQ && cause != BothQAlike && all(func(p proposal) bool { return p.ratio >= 0 }) {
		return AlwaysAccepts
	}
	return cause
}

func isClose(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }
