package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

var mgrad2 = Definition{
	Name: "mgrad2", Target: 0.55, Refuse: refuseHessians, Memory: hessianMemory,
	Description: Description{
		Group: groupDerived, Idea: ideaPosterior,
		Summary: "mgrad with the likelihood's Hessian. On a regression it accepts everything.",
		Cost:    secondOrderCost,
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		p := &marginalSecondOrder{expansions{evaluator: ev}}
		return secondOrder{withGradient(ev, p), &p.expansions, 2}
	},
}

// marginalSecondOrder is w′ ~ N( A(2w/δ + b), (2/δ)A² + A ), with the plain ratio. That covariance is
// A(P + 2/δ)A, so Pw′ is normal about 2w/δ + b with covariance P + 2/δ.
type marginalSecondOrder struct{ expansions }

func (p *marginalSecondOrder) draw(to, from *Position, noise Noise) []float64 {
	e, eta := p.at(from, nil), like(from.W)
	noise.Normals(eta)
	precision, spread := p.factor(e, 0), p.factor(e, 1)
	if precision == nil || spread == nil {
		copy(to.W, from.W) // and the ratio is NaN
		return nil
	}
	spread.MulT(to.W, eta)
	floats.Add(to.W, p.pull(e, from.W))
	precision.SolveBoth(to.W)
	return nil
}

func (p *marginalSecondOrder) logProposal(to, from *Position) float64 {
	e := p.at(from, to)
	precision, spread := p.factor(e, 0), p.factor(e, 1)
	if precision == nil || spread == nil {
		return math.NaN()
	}
	half, residual := like(to.W), like(to.W)
	precision.Mul(half, to.W)
	precision.MulT(residual, half)
	floats.Sub(residual, p.pull(e, from.W))
	return model.LogDensity(spread, residual) + 2*precision.HalfLogDet()
}

func (p *marginalSecondOrder) logRatio(to, from *Position) float64 {
	gamma := p.evaluator.Gamma
	return logPosterior(&to.Point, gamma) - logPosterior(&from.Point, gamma) + p.logProposal(from, to) - p.logProposal(to, from)
}
