package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var cnl = Definition{
	Name: "cnl", Target: 0.55,
	Traits: Traits{Shrinkage: &Curve{"c", func(gamma, delta float64, _ Options) float64 {
		return 8 * delta * gamma * gamma / ((2*gamma + delta) * (2*gamma + delta))
	}}},
	Description: Description{
		Group: groupDerived, Idea: ideaPlain,
		Summary: "Crank–Nicolson Langevin without preconditioning. It flips the sign of directions with γ below δ/2.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return withGradient(ev, &unpreconditioned{gamma: ev.Gamma})
	},
}

// unpreconditioned is
//
//	w′ = ( (2γ−δ) w + 2δγ e + √(8δ) γ η ) / (2γ+δ)
//	k(x, x′) = ⟨ (w − w′)/2 + δ(w + w′)/(4γ) − δe′/4, e′ ⟩
//	L = f′ − f + k(x, x′) − k(x′, x)
//
// The printed paper has C in the middle of the covariance, where C² belongs.
type unpreconditioned struct {
	gamma []float64
	delta float64
}

func (p *unpreconditioned) setDelta(delta float64) { p.delta = delta }

func (p *unpreconditioned) draw(to, from *Position, noise Noise) []float64 {
	noise.Normals(to.W)
	spread := math.Sqrt(8 * p.delta)
	for i, gamma := range p.gamma {
		to.W[i] = ((2*gamma-p.delta)*from.W[i] + gamma*(2*p.delta*from.E[i]+spread*to.W[i])) / (2*gamma + p.delta)
	}
	return nil
}

func (p *unpreconditioned) logRatio(to, from *Position) float64 {
	sum := 0.0
	for i, gamma := range p.gamma {
		w, next, e, nextE := from.W[i], to.W[i], from.E[i], to.E[i]
		sum += (w-next)/2*(e+nextE) + p.delta/4*((w+next)/gamma-e-nextE)*(nextE-e)
	}
	return to.F - from.F + sum
}
