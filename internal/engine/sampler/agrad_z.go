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
		k := withValues(ev, &auxiliaryZ{newConditional(ev.Gamma), ev, make([]float64, ev.N), like(ev.Gamma)})
		k.drawCost = Work{Products: 1} // Uᵀz
		return k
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
	evaluator    *model.Evaluator
	z, projected []float64
}

func drawZ(z []float64, at *model.Point, delta float64, noise Noise) {
	noise.Normals(z)
	x, d, spread := at.X[:len(z)], at.D[:len(z)], math.Sqrt(delta/2)
	for i := range z {
		z[i] = x[i] + delta/2*d[i] + spread*z[i]
	}
}

func (p *auxiliaryZ) draw(to, from *Position, noise Noise) []float64 {
	drawZ(p.z, &from.Point, p.delta, noise)
	p.evaluator.ProjectOne(p.projected, p.z)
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
