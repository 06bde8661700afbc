package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var pcn = Definition{
	Name: "pcn", Target: 0.25,
	Tuning: Tuning{DeltaPower: unitless},
	Traits: Traits{Shrinkage: curveP, Blind: true},
	Description: Description{
		Group: groupBaselines, Idea: ideaPrior, Featured: true,
		Summary: "Preconditioned Crank–Nicolson: a random walk that keeps the prior, with no gradient.",
		Cost:    "one product with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return withValues(ev, newCrankNicolson(ev.Gamma))
	},
}

// curveP is (1 − β²)γ, written so that a tiny δ keeps its digits.
var curveP = &Curve{"p", func(gamma, delta float64, _ Options) float64 {
	return delta * (4 + delta) / ((2 + delta) * (2 + delta)) * gamma
}}

// crankNicolson is w′ = βw + √((1−β²)γ) η with β = 2/(2+δ), and L = f′ − f.
type crankNicolson struct {
	gamma, root         []float64
	beta, drift, spread float64
}

func newCrankNicolson(gamma []float64) *crankNicolson {
	return &crankNicolson{gamma: gamma, root: roots(gamma)}
}

func (p *crankNicolson) setDelta(delta float64) {
	p.beta, p.drift, p.spread = 2/(2+delta), delta/(2+delta), math.Sqrt(curveP.Variance(1, delta, Options{}))
}

func (p *crankNicolson) draw(to, from *Position, noise Noise) []float64 {
	next, w := to.W[:len(p.root)], from.W[:len(p.root)]
	noise.Normals(next)
	for i, root := range p.root {
		next[i] = p.beta*w[i] + p.spread*root*next[i]
	}
	return nil
}

func (p *crankNicolson) logRatio(to, from *Position) float64 { return to.F - from.F }
