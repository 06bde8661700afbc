package exactness

import (
	"math"
	"slices"
)

// Cause is a usual mistake, in words. It is empty where the sampler's ratios show none.
type Cause string

// The causes that show when a repaired ratio passes the test.
const (
	NotALogarithm Cause = "It seems to return the ratio itself, since the logarithm of that value passes the check. step must return the logarithm."
	SignFlipped   Cause = "The log ratio seems to be upside down, since it passes the check with its sign flipped. The new point's density goes on top, and the current point's below."
	QUpsideDown   Cause = "The proposal's density q seems to be upside down in the ratio, which passes the check with that part turned over. " +
		"Add log q of the way back, and subtract log q of the way there."
	QTooWide Cause = "The proposal's density q seems to have twice the variance of the proposal itself, since the ratio passes the check with that part doubled. " +
		"A normal log density divides the squared distance by 2 × variance."
	QTooNarrow Cause = "The proposal's density q seems to have half the variance of the proposal itself, since the ratio passes the check with that part halved. " +
		"A normal log density divides the squared distance by 2 × variance."
	PriorTwice Cause = "The prior seems to be counted twice, since the ratio passes the check with the prior taken out once. " +
		"log_density includes the prior, and f does not. A proposal that keeps the prior, as pCN's does, needs only f."
	PriorLeftOut      Cause = "The prior seems to be left out, since the ratio passes the check with the prior put in. f is the likelihood alone, and log_density includes the prior."
	LikelihoodTwice   Cause = "The likelihood seems to be counted twice, since the ratio passes the check with f taken out once. log_density includes f already."
	LikelihoodLeftOut Cause = "The likelihood seems to be left out, since the ratio passes the check with the difference in f put in."
	DensityLeftOut    Cause = "The posterior seems to be left out, since the ratio passes the check with the difference in log_density put in."
)

// The causes that show in the ratios themselves.
const (
	AlwaysAccepts Cause = "It accepts every proposal, since its log ratio is never below 0. That is right only for a move that keeps the posterior by itself, " +
		"as a correct slice sampler's does. Any other needs the logarithm of its Metropolis–Hastings ratio."
	NoQ Cause = "Its ratio compares only the two densities. That is right only if the way back is as easy to propose as the way there, which a drift, " +
		"or a step size that depends on the point, spoils. The ratio then needs the proposal's density q: add log q of the way back, and subtract log q of the way there."
	OnlyLikelihood Cause = "Its ratio compares only the two likelihoods. That is right only for a proposal that keeps the prior exactly, as pCN's does. " +
		"Either the proposal's mean or variance is off, or the ratio needs the prior and the proposal's density q too."
)

// proposal is one step from an exact draw, before it is accepted or rejected.
type proposal struct {
	// ratio is the sampler's log ratio. The others are the changes in the log-likelihood, the log prior and their sum.
	ratio, f, prior, density float64
}

// repairs undo the usual mistakes.
var repairs = []struct {
	cause Cause
	ratio func(proposal) float64
}{
	{NotALogarithm, func(p proposal) float64 { return math.Log(p.ratio) }},
	{SignFlipped, func(p proposal) float64 { return -p.ratio }},
	{QUpsideDown, func(p proposal) float64 { return p.density - (p.ratio - p.density) }},
	{QTooWide, func(p proposal) float64 { return p.density + (p.ratio-p.density)*2 }},
	{QTooNarrow, func(p proposal) float64 { return p.density + (p.ratio-p.density)/2 }},
	{PriorTwice, func(p proposal) float64 { return p.ratio - p.prior }},
	{PriorLeftOut, func(p proposal) float64 { return p.ratio + p.prior }},
	{LikelihoodTwice, func(p proposal) float64 { return p.ratio - p.f }},
	{LikelihoodLeftOut, func(p proposal) float64 { return p.ratio + p.f }},
	{DensityLeftOut, func(p proposal) float64 { return p.ratio + p.density }},
}

// ratioTest tests a way of computing the log ratio L, on the sampler's proposals. Each change is weighted by its chance
// of acceptance. The last test is of L itself: a true one changes sign when the move is reversed.
type ratioTest [quantities + 1]zTest

func (t *ratioTest) add(ratio float64, from, to *values) {
	if math.IsNaN(ratio) || math.IsInf(ratio, -1) {
		return
	}
	alpha := math.Exp(min(0, ratio))
	for q := range from {
		t[q].add(to[q]-from[q], alpha)
	}
	t[quantities].add(math.Tanh(ratio), alpha)
	for q := range t {
		t[q].endReplicate()
	}
}

// passes needs enough accepted moves to be tested, on proposals that show the sampler's own ratio to be plainly wrong.
func (t *ratioTest) passes(unrepaired *ratioTest) bool {
	const leastAccepted = 200
	return t[quantities].accepted > leastAccepted && largestZ(t[:]) < bound && largestZ(unrepaired[:]) > 2*bound
}

// findCause tries every repair on the same proposals, at several values of δ. It names one only if no other passes.
func (t *trial) findCause() Cause {
	const replicates, allowance = 8000, 200_000
	long, short := t.deltas[longStep], t.deltas[shortStep]
	var proposals []proposal
	var unrepaired ratioTest
	repaired := make([]ratioTest, len(repairs))
	for i := range t.rounds(replicates, allowance) {
		share := float64(i%8) / 7
		t.begin(math.Pow(long, share) * math.Pow(short/4, 1-share))
		if t.step() != nil {
			return ""
		}
		from, to := t.measure(t.truth), t.measure(t.walker.Report.Proposal)
		p := proposal{ratio: t.walker.Report.LogRatio, f: to[logLikelihood] - from[logLikelihood], density: to[logDensity] - from[logDensity]}
		p.prior = p.density - p.f
		from, to = t.squashed(from), t.squashed(to)
		unrepaired.add(p.ratio, &from, &to)
		for k, repair := range repairs {
			repaired[k].add(repair.ratio(p), &from, &to)
		}
		if !math.IsNaN(p.ratio) {
			proposals = append(proposals, p)
		}
	}

	var passed []Cause
	for k, repair := range repairs {
		if repaired[k].passes(&unrepaired) {
			passed = append(passed, repair.cause)
		}
	}
	if len(passed) == 1 {
		return passed[0]
	}
	return patternOf(proposals)
}

// patternOf names what all the ratios have in common.
func patternOf(proposals []proposal) Cause {
	all := func(holds func(proposal) bool) bool {
		return len(proposals) > 0 && !slices.ContainsFunc(proposals, func(p proposal) bool { return !holds(p) })
	}
	// A ratio that is capped at 1 accepts the same.
	acceptsLike := func(a, b float64) bool { return math.Abs(min(a, 0)-min(b, 0)) <= 1e-6*(1+math.Abs(b)) }
	switch {
	case all(func(p proposal) bool { return p.ratio >= 0 }):
		return AlwaysAccepts
	case all(func(p proposal) bool { return acceptsLike(p.ratio, p.density) }):
		return NoQ
	case all(func(p proposal) bool { return acceptsLike(p.ratio, p.f) }):
		return OnlyLikelihood
	}
	return ""
}
