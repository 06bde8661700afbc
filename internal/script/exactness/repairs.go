package exactness

import "math"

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
	AcceptsTwice      Cause = "Its move keeps the posterior by itself, since it passes the check with a log ratio of 0. If step accepts or rejects, gradlab then does so a second time. " +
		"Return the proposal and its log ratio, and leave the decision to gradlab. A slice sampler returns 0."
	DensityLeftOut Cause = "The posterior seems to be left out, since the ratio passes the check with the difference in log_density put in."
)

// proposal is one step from an exact draw, before it is accepted or rejected.
type proposal struct {
	// ratio is the sampler's log ratio. The others are the changes in the log-likelihood, the log prior and their sum.
	ratio, f, prior, density float64
	// lowers says that some element of w goes down.
	lowers bool
}

func newProposal(ratio float64, from, to *values) proposal {
	f, density := to[logLikelihood]-from[logLikelihood], to[logDensity]-from[logDensity]
	return proposal{ratio: ratio, f: f, prior: density - f, density: density}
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
	{AcceptsTwice, func(proposal) float64 { return 0 }},
}

// ratioTest tests a way of computing the log ratio L, on the sampler's proposals.
type ratioTest struct {
	drifts [quantities]zTest
	// A true L changes sign when the move is reversed, so it has no drift itself. That does not hold if it is capped at 0.
	ratio      zTest
	isUncapped bool
}

func (t *ratioTest) add(ratio float64, from, to *values) {
	if math.IsNaN(ratio) || math.IsInf(ratio, -1) {
		return
	}
	alpha := math.Exp(min(0, ratio))
	for q := range t.drifts {
		t.drifts[q].add(to[q]-from[q], alpha)
		t.drifts[q].endReplicate()
	}
	t.ratio.add(math.Tanh(ratio), alpha)
	t.ratio.endReplicate()
	t.isUncapped = t.isUncapped || ratio > 0
}

func (t *ratioTest) largestZ() float64 {
	if t.isUncapped {
		return max(largestZ(t.drifts[:]), math.Abs(t.ratio.z()))
	}
	return largestZ(t.drifts[:])
}

// passes needs enough accepted moves to be tested, on proposals that show the sampler's own ratio to be plainly wrong.
func (t *ratioTest) passes(unrepaired *ratioTest) bool {
	const leastAccepted = 200
	return t.ratio.accepted > leastAccepted && t.largestZ() < bound && unrepaired.largestZ() > 2*bound
}

// tryRepairs tests them all on the same proposals, over a range of δ. It returns those whose ratios are numbers.
func (t *trial) tryRepairs() (proposals []proposal, passed []Cause) {
	const replicates, allowance = 10_000, 200_000
	var unrepaired ratioTest
	repaired := make([]ratioTest, len(repairs))
	for i := range t.rounds(replicates, allowance) {
		share := float64(i%8) / 7
		t.begin(math.Pow(t.deltas[longStep], share) * math.Pow(t.deltas[shortStep]/4, 1-share))
		if t.step() != nil {
			return nil, nil
		}
		report := &t.walker.Report
		from, to := t.measure(t.truth), t.measure(report.Proposal)
		p := newProposal(report.LogRatio, &from, &to)
		for k, w := range report.Proposal {
			p.lowers = p.lowers || w < t.truth[k]
		}
		if !math.IsNaN(p.ratio) {
			proposals = append(proposals, p)
		}

		from, to = t.squashed(from), t.squashed(to)
		unrepaired.add(p.ratio, &from, &to)
		for k, repair := range repairs {
			repaired[k].add(repair.ratio(p), &from, &to)
		}
	}
	for k, repair := range repairs {
		if repaired[k].passes(&unrepaired) {
			passed = append(passed, repair.cause)
		}
	}
	return proposals, passed
}
