package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

var agradU2 = Definition{
	Name: "agrad-u2", Target: 0.55, Refuse: refuseHessians, Memory: hessianMemory,
	Description: Description{
		Group: groupDerived, Idea: ideaPosterior,
		Summary: "agrad-u with the likelihood's Hessian. On a regression it accepts everything.",
		Cost:    secondOrderCost,
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		p := &auxiliarySecondOrder{expansions{evaluator: ev}, like(ev.Gamma)}
		return secondOrder{withGradient(ev, p), &p.expansions, 1}
	},
}

// auxiliarySecondOrder is u ~ N(w, δ/2), then w′ ~ N( A(2u/δ + b), A ), with the plain ratio given u.
type auxiliarySecondOrder struct {
	expansions
	u []float64
}

// whitenedMean is R times the proposal's mean, where RᵀR = P.
func (p *auxiliarySecondOrder) whitenedMean(e *expansion) []float64 {
	mean := p.pull(e, p.u)
	p.factor(e, 0).SolveT(mean)
	return mean
}

func (p *auxiliarySecondOrder) draw(to, from *Position, noise Noise) []float64 {
	noise.Normals(p.u)
	floats.AddScaledTo(p.u, from.W, math.Sqrt(p.delta/2), p.u)
	noise.Normals(to.W)
	if e := p.at(from, nil); p.factor(e, 0) != nil { // otherwise the ratio is NaN
		floats.Add(to.W, p.whitenedMean(e))
		p.factor(e, 0).Solve(to.W)
	}
	return p.u
}

// logJoint is the density of being at from, drawing u, and proposing to.
func (p *auxiliarySecondOrder) logJoint(to, from *Position) float64 {
	e := p.at(from, to)
	precision := p.factor(e, 0)
	if precision == nil {
		return math.NaN()
	}
	whitened := like(to.W)
	precision.Mul(whitened, to.W)
	toU, toMean := floats.Distance(p.u, from.W, 2), floats.Distance(whitened, p.whitenedMean(e), 2)
	return logPosterior(&from.Point, p.evaluator.Gamma) - toU*toU/p.delta - toMean*toMean/2 + precision.HalfLogDet()
}

func (p *auxiliarySecondOrder) logRatio(to, from *Position) float64 {
	return p.logJoint(from, to) - p.logJoint(to, from)
}
