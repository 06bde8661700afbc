package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var pmala = Definition{
	Name: "pmala", Target: 0.55,
	Tuning: Tuning{DeltaPower: unitless},
	Traits: Traits{Shrinkage: &Curve{"δγ", func(gamma, delta float64, _ Options) float64 { return delta * gamma }}},
	Description: Description{
		Group: groupBaselines, Idea: ideaPrior,
		Summary: "Langevin steps, preconditioned by the prior covariance.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return newWhitenedLangevin(ev, placement{whitened: true}, func(float64) float64 { return 1 })
	},
}

// newWhitenedLangevin carries v = w/√γ itself, so that nothing divides by a tiny γ. preconditioner maps γ to P.
func newWhitenedLangevin(ev *model.Evaluator, start placement, preconditioner func(gamma float64) float64) Transition {
	p := like(ev.Gamma)
	for i, gamma := range ev.Gamma {
		p[i] = preconditioner(gamma)
	}
	k := withGradient(ev, &langevin{root: roots(ev.Gamma), p: p, rootP: roots(p)})
	k.start = start
	return k
}

// langevin is v′ = v + (δ/2) P s + √(δP) η, with s = √γ e − v.
// Its Metropolis–Hastings ratio simplifies to
//
//	L = f′ − f + ⟨v,v⟩/2 − ⟨v′,v′⟩/2 + ⟨ (v − v′)/2 + (δ/8) P (s − s′), s + s′ ⟩
type langevin struct {
	root, p, rootP []float64
	delta          float64
}

func (l *langevin) setDelta(delta float64) { l.delta = delta }

func (l *langevin) draw(to, from *Position, noise Noise) []float64 {
	noise.Normals(to.V)
	spread := math.Sqrt(l.delta)
	for i, root := range l.root {
		v := from.V[i]
		v += l.delta/2*l.p[i]*(root*from.E[i]-v) + spread*l.rootP[i]*to.V[i]
		to.V[i], to.W[i] = v, root*v
	}
	return nil
}

func (l *langevin) logRatio(to, from *Position) float64 {
	sum := 0.0
	for i, root := range l.root {
		v, next := from.V[i], to.V[i]
		s, nextS := root*from.E[i]-v, root*to.E[i]-next
		sum += (v-next)/2*(v+next+s+nextS) + l.delta/8*l.p[i]*(s-nextS)*(s+nextS)
	}
	return to.F - from.F + sum
}
