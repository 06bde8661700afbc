package sampler

import "gradlab/internal/engine/model"

var pcnl = Definition{
	Name: "pcnl", Target: 0.55,
	Tuning: Tuning{DeltaPower: unitless},
	Traits: Traits{Shrinkage: curveP},
	Description: Description{
		Group: groupBaselines, Idea: ideaPrior, Featured: true,
		Summary: "Preconditioned Crank–Nicolson Langevin: pcn with a push along the gradient.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return withGradient(ev, crankNicolsonLangevin{newCrankNicolson(ev.Gamma)})
	},
}

// crankNicolsonLangevin is
//
//	w′ = βw + (1−β) γ e + √((1−β²)γ) η
//	k(x, x′) = ⟨ w − βw′ − (1−β) γ e′/2, e′ ⟩ / (1+β)
//	L = f′ − f + k(x, x′) − k(x′, x)
//
// The printed paper omits −βw′, which samples the wrong distribution.
type crankNicolsonLangevin struct{ *crankNicolson }

func (p crankNicolsonLangevin) draw(to, from *Position, noise Noise) []float64 {
	p.crankNicolson.draw(to, from, noise)
	next, e := to.W[:len(p.gamma)], from.E[:len(p.gamma)]
	for i, gamma := range p.gamma {
		next[i] += p.drift * gamma * e[i]
	}
	return nil
}

func (p crankNicolsonLangevin) logRatio(to, from *Position) float64 {
	n := len(p.gamma)
	w, e, nextW, nextE := from.W[:n], from.E[:n], to.W[:n], to.E[:n]
	sum := 0.0
	for i, gamma := range p.gamma {
		push := p.drift * gamma / 2
		sum += (w[i]-p.beta*nextW[i]-push*nextE[i])*nextE[i] - (nextW[i]-p.beta*w[i]-push*e[i])*e[i]
	}
	return to.F - from.F + sum/(1+p.beta)
}
