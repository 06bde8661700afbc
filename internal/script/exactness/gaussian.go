package exactness

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/random"
	"gradlab/internal/phrase"
)

// The causes that show beside the true density q of a normal proposal.
const (
	OneQ             Cause = "Its ratio has the proposal's density q in one direction only. It needs both: add log q of the way back, and subtract log q of the way there."
	BothQAlike       Cause = "Its ratio gives the two terms in the proposal's density q the same sign. Add log q of the way back, and subtract log q of the way there."
	StepFollowsPoint Cause = "The size of its steps depends on the current point, and its ratio does not allow for that. " +
		"The way back has the new point's variance, so each log q needs its own, and the term -log(variance) / 2 for each element."
	OtherQ Cause = "Its ratio is not the one that its proposal needs. See that log q has the mean and the variance that step draws with, " +
		"that the mean comes from the point where the move starts, and that each element is squared before the sum."
)

func scaledQ(factor float64) Cause {
	return Cause(fmt.Sprintf("The part of its ratio that comes from the proposal's density q was %s times what it should be. "+
		"See that log q has the variance that step draws with, and divides by (2 * variance), in brackets.", phrase.Number(2, factor)))
}

// chosen is noise whose normal draws are given. It counts the draws of both kinds.
type chosen struct {
	values []float64
	draws  int
}

func (c *chosen) Normals(dst []float64) {
	c.draws += len(dst)
	copy(dst, c.values)
}

func (c *chosen) Uniform() float64 {
	c.draws++
	return 0.5
}

// replay is the proposal from w with these normal draws. It is nil unless those are the step's only randomness, but for its acceptance.
func (r *runner) replay(w, normals []float64) []float64 {
	whitened := make([]float64, Rank)
	for i, gamma := range r.model.Gamma {
		whitened[i] = w[i] / math.Sqrt(gamma)
	}
	r.walker.Noise = &chosen{values: whitened}
	r.transition.Start(&r.walker)
	noise := &chosen{values: normals}
	if r.walker.Noise = noise; r.step() != nil || noise.draws != Rank+1 {
		return nil
	}
	return slices.Clone(r.walker.Report.Proposal)
}

// normalProposal is mean + sd·η, element by element.
type normalProposal struct{ mean, sd []float64 }

// proposalFrom is that from w, if it is normal. It is nil otherwise.
func (r *runner) proposalFrom(w []float64) *normalProposal {
	mean, shifted := r.replay(w, make([]float64, Rank)), r.replay(w, slices.Repeat([]float64{1}, Rank))
	if mean == nil || shifted == nil {
		return nil
	}
	return &normalProposal{mean, floats.SubTo(shifted, shifted, mean)}
}

func (p *normalProposal) at(normals []float64) []float64 {
	w := floats.MulTo(make([]float64, Rank), p.sd, normals)
	return floats.AddTo(w, w, p.mean)
}

func (p *normalProposal) logDensity(w []float64) (sum float64) {
	for i, sd := range p.sd {
		z := (w[i] - p.mean[i]) / sd
		sum -= z*z/2 + math.Log(math.Abs(sd))
	}
	return sum
}

// normalStep has the true log q of a step and of its way back.
type normalStep struct {
	proposal
	forth, back  float64
	followsPoint bool
}

// rest is the part of the sampler's log ratio that should come from q.
func (s normalStep) rest() float64 { return s.ratio - s.density }

// normalSteps is empty unless the sampler's proposal is normal.
func (r *runner) normalSteps(delta float64) (steps []normalStep) {
	const wanted, allowance = 16, 20_000
	source, normals := random.New(0, "replay", 0), make([]float64, Rank)
	for range r.rounds(wanted, allowance) {
		r.begin(delta)
		source.Normals(normals)
		there, ratio := r.replay(r.truth, normals), r.walker.Report.LogRatio
		if there == nil {
			return nil
		}
		forth, back := r.proposalFrom(r.truth), r.proposalFrom(there)
		if forth == nil || back == nil || !floats.EqualApprox(forth.at(normals), there, 1e-11) {
			return nil
		}
		from, to := r.measure(r.truth), r.measure(there)
		step := normalStep{newProposal(ratio, &from, &to), forth.logDensity(there), back.logDensity(r.truth), !floats.EqualApprox(forth.sd, back.sd, 1e-9)}
		if sum := step.forth + step.back + step.rest(); math.IsNaN(sum) || math.IsInf(sum, 0) {
			return nil
		}
		steps = append(steps, step)
	}
	if len(steps) < wanted {
		return nil
	}
	return steps
}

// exactRepairs are those that give the true log ratio at every step, or that capped at 0.
func exactRepairs(steps []normalStep) (causes []Cause) {
	for _, repair := range repairs {
		misses := func(s normalStep) bool {
			repaired, truth := repair.ratio(s.proposal), s.density+s.back-s.forth
			return !isClose(repaired, truth) && !isClose(repaired, min(0, truth))
		}
		if !slices.ContainsFunc(steps, misses) {
			causes = append(causes, repair.cause)
		}
	}
	return causes
}

// causeBesideQ compares the sampler's ratios with the true ones, where it can work those out.
func causeBesideQ(steps []normalStep) Cause {
	if len(steps) == 0 {
		return ""
	}
	// A script may leave out log q's constant.
	fits := func(back, forth float64) bool {
		miss := func(s normalStep) float64 { return s.rest() - back*s.back - forth*s.forth }
		return !slices.ContainsFunc(steps, func(s normalStep) bool { return !(math.Abs(miss(s)-miss(steps[0])) < 1e-7*(1+math.Abs(s.rest()))) })
	}
	first := steps[0]
	factor := first.rest() / (first.back - first.forth)
	switch {
	case fits(1, -1):
		return ""
	case fits(1, 0) || fits(0, 1) || fits(-1, 0) || fits(0, -1):
		return OneQ
	case fits(1, 1) || fits(-1, -1):
		return BothQAlike
	case slices.ContainsFunc(steps, func(s normalStep) bool { return s.followsPoint }):
		return StepFollowsPoint
	case math.Abs(first.back-first.forth) < 1e-7:
		return "" // the proposal is symmetric, so the mistake is not in q
	case fits(factor, -factor):
		return scaledQ(factor)
	}
	return OtherQ
}
