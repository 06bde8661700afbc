package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var amala = Definition{
	Name: "amala", Target: 0.55,
	Traits: Traits{Shrinkage: mala.Shrinkage},
	Description: Description{
		Group: groupDerived, Idea: ideaPlain,
		Summary: "Auxiliary MALA: mala's proposal, accepted given a noisy copy of x.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		k := withGradient(ev, &auxiliaryLangevin{gamma: ev.Gamma, u: like(ev.Gamma)})
		k.start.fromPrior = true
		return k
	},
}

// auxiliaryLangevin is, with S = e − w/γ,
//
//	u = w + √(δ/2) η
//	w′ = u + (δ/2) S + √(δ/2) η
//	L = log π(w′) − log π(w) + ⟨ w − u − (δ/4) S′, S′ ⟩ − ⟨ w′ − u − (δ/4) S, S ⟩
type auxiliaryLangevin struct {
	gamma, u []float64
	delta    float64
}

func (p *auxiliaryLangevin) setDelta(delta float64) { p.delta = delta }

func (p *auxiliaryLangevin) draw(to, from *Position, noise Noise) []float64 {
	noise.Normals(p.u)
	noise.Normals(to.W)
	spread := math.Sqrt(p.delta / 2)
	for i, gamma := range p.gamma {
		p.u[i] = from.W[i] + spread*p.u[i]
		to.W[i] = p.u[i] + p.delta/2*(from.E[i]-from.W[i]/gamma) + spread*to.W[i]
	}
	return p.u
}

func (p *auxiliaryLangevin) logRatio(to, from *Position) float64 {
	sum := 0.0
	for i, gamma := range p.gamma {
		w, next, precision := from.W[i], to.W[i], 1/gamma
		s, nextS := from.E[i]-w*precision, to.E[i]-next*precision
		sum += (w-next)*(w+next)*precision/2 + (w-p.u[i]-p.delta/4*nextS)*nextS - (next-p.u[i]-p.delta/4*s)*s
	}
	return to.F - from.F + sum
}
