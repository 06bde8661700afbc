package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var agradZ = Definition{
	Name: "agrad-z", Target: 0.55,
	Traits: Traits{Shrinkage: curveM, AuxiliaryInX: true},
	Description: Description{
		Group: groupPaper, Idea: ideaPosterior, Featured: true,
		Summary: "Auxiliary gradient sampler that conditions on z, a noisy gradient step from x.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return &auxiliaryZTransition{metropolis: withValues(ev, func() proposal {
			return &auxiliaryZ{newConditional(ev.Gamma), make([]float64, ev.N), like(ev.Gamma)}
		})}
	},
}

// auxiliaryZ is
//
//	z = x + (δ/2) d + √(δ/2) η
//	w′ = a (2/δ) Uᵀz + √a η
//	g(z, x) = ⟨ z − x − (δ/4) d, d ⟩
//	L = f′ − f + g(z, x′) − g(z, x)
type auxiliaryZ struct {
	conditional
	z, projected []float64
}

// auxiliaryZTransition draws every walker's z first, so that they are projected in one pass.
type auxiliaryZTransition struct {
	*metropolis
	zs, projections [][]float64
}

func (k *auxiliaryZTransition) Step(walkers []*Walker) {
	k.prepare(walkers)
	k.zs, k.projections = k.zs[:0], k.projections[:0]
	for i, w := range walkers {
		p := k.slots[i].proposal.(*auxiliaryZ)
		drawZ(p.z, &w.Point, w.Delta, w.Noise)
		k.zs, k.projections = append(k.zs, p.z), append(k.projections, p.projected)
	}
	k.evaluator.Project(k.projections, k.zs)
	k.propose(walkers)
	for _, w := range walkers {
		w.Report.Products++ // Uᵀz
	}
}

func drawZ(z []float64, at *model.Point, delta float64, noise Noise) {
	noise.Normals(z)
	x, d, spread := at.X[:len(z)], at.D[:len(z)], math.Sqrt(delta/2)
	for i := range z {
		z[i] = x[i] + delta/2*d[i] + spread*z[i]
	}
}

func (p *auxiliaryZ) draw(to, _ *Position, noise Noise) []float64 {
	noise.Normals(to.W)
	precision := 2 / p.delta
	for i, a := range p.a {
		to.W[i] = a*precision*p.projected[i] + p.sd[i]*to.W[i]
	}
	return p.z
}

func (p *auxiliaryZ) logRatio(to, from *Position) float64 {
	return logRatioGivenZ(p.z, &to.Point, &from.Point, p.delta)
}

func logRatioGivenZ(z []float64, to, from *model.Point, delta float64) float64 {
	n := len(z)
	x, d, nextX, nextD := from.X[:n], from.D[:n], to.X[:n], to.D[:n]
	sum := 0.0
	for i := range z {
		sum += (z[i]-nextX[i]-delta/4*nextD[i])*nextD[i] - (z[i]-x[i]-delta/4*d[i])*d[i]
	}
	return to.F - from.F + sum
}
