package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// These bound the variance that a long table's prior drops, as a share of the posterior's. Above mostDropped, which
// leaves sds 2.5% too small, the prior is refused. Below negligiblyDropped no more directions are sought.
const mostDropped, negligiblyDropped = 0.05, 1e-3

// leadingDirections decomposes a prior whose rank may pass MaxRank. The kernel stays as it is. What does not fit is
// dropped if that is small beside the posterior's spread, and otherwise the prior is refused.
func leadingDirections(r Request) (*Prior, error) {
	const pivotsInRound = 128
	p := newPivots(r, r.MaxRank())
	for {
		before, round := p.dropped, min(pivotsInRound, p.most-p.rank)
		if p.addUpTo(p.rank + round); p.rank == 0 {
			return nil, errNoVariance
		}
		spread := posteriorSpread(p.sizes, r.Sharpness)
		if p.complete() || p.dropped*max(1, r.Misfit/10) <= negligiblyDropped*spread {
			break
		}
		// Later pivots take less than these did, and each adds at most 1/sharpness to the spread.
		left := float64(p.most - p.rank)
		if leastDropped := p.dropped - left*(before-p.dropped)/float64(round); leastDropped > mostDropped*(spread+left/r.Sharpness) {
			return nil, r.rankError()
		}
		if left == 0 {
			break
		}
	}
	prior, err := p.prior()
	if err == nil && r.Covariance.droppedBy(prior, r.Inputs) > mostDropped*posteriorSpread(prior.Gamma, r.Sharpness) {
		return nil, r.rankError()
	}
	return prior, err
}

func (r Request) rankError() error {
	return fmt.Errorf("the prior's rank passes %d on %d rows, and rows × rank may be at most 25 million; what would be left out is too much "+
		"beside the posterior's spread. A random 5,000 of the rows have no such limit; or use fewer inputs, or set a smoother kernel or a longer lengthscale",
		r.MaxRank(), r.Inputs.Rows)
}

// posteriorSpread is the posterior variance of x, added up over the rows, under a likelihood of this curvature.
func posteriorSpread(gamma []float64, curvature float64) (sum float64) {
	for _, g := range gamma {
		sum += g / (1 + g*curvature)
	}
	return sum
}

// Truncation says roughly what the prior's dropped directions do to the posterior, on average over the rows.
type Truncation struct {
	// Variance is the share that is missing from it. Shift is how far its means are off, in sds.
	Variance, Shift float64
}

// Truncation takes a pass over the rows.
func (m *Model) Truncation() Truncation {
	gamma, curvature := m.Prior.Gamma, m.sharpness()
	dropped, smallest := m.Covariance.droppedBy(m.Prior, m.Inputs), slices.Min(gamma)
	if floor := roundingCutoff * slices.Max(gamma); smallest < 1e4*floor { // with no gap, the eigenvalues go on below it
		dropped = max(dropped, min(smallest, floor))
	}
	if dropped == 0 {
		return Truncation{}
	}
	// The dropped variance is treated as directions of equal eigenvalue, each of which the rows would move by a share of their misfit.
	each, spread := min(dropped, smallest), posteriorSpread(gamma, curvature)
	pull := m.misfit() * each * curvature / (1 + each*curvature)
	return Truncation{Variance: dropped / spread, Shift: pull * math.Sqrt(dropped/each/(spread*curvature))}
}

// misfit is the rows' distance from the fit in the likelihood's sds, where that is known, and at least 1.
func (m *Model) misfit() float64 {
	if m.rotated == nil {
		return 1
	}
	squares := 2 * (m.Likelihood.(*gaussian).constant - m.rotated.constant)
	return math.Sqrt(max(1, squares/float64(max(1, m.N()-m.Rank()))))
}

// droppedBy is the sum of the eigenvalues that a prior lacks, or 0 if rounding hides that.
func (c Covariance) droppedBy(prior *Prior, inputs linalg.Dense) float64 {
	const rounding = 1e-12
	variances := make([]float64, inputs.Rows)
	for i := range variances {
		variances[i] = c.varianceAt(inputs.Row(i)) + c.Jitter
	}
	trace := floats.SumCompensated(variances)
	if dropped := trace - floats.SumCompensated(prior.Gamma); dropped > rounding*trace {
		return dropped
	}
	return 0
}
