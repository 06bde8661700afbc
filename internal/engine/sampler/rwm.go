package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var rwm = Definition{
	Name: "rwm", Target: 0.234,
	Traits: Traits{Shrinkage: mala.Shrinkage, Blind: true},
	Description: Description{
		Group: groupBeyond, Idea: ideaPlain, Featured: true,
		Summary: "Random-walk Metropolis: the same small step in every direction, with no gradient.",
		Cost:    "one product with U",
		Credit:  "It is from Metropolis, Rosenbluth, Rosenbluth, Teller and Teller, and its target from Roberts, Gelman and Gilks.",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		k := withValues(ev, &randomWalk{gamma: ev.Gamma})
		k.start.fromPrior = true // at the prior's mode nearly every step is downhill, so δ would be tuned too small
		return k
	},
}

// randomWalk is w′ = w + √δ η, and L = f′ − f + Σ (w² − w′²)/2γ.
type randomWalk struct {
	gamma  []float64
	spread float64
}

func (p *randomWalk) setDelta(delta float64) { p.spread = math.Sqrt(delta) }

func (p *randomWalk) draw(to, from *Position, noise Noise) []float64 {
	noise.Normals(to.W)
	for i := range p.gamma {
		to.W[i] = from.W[i] + p.spread*to.W[i]
	}
	return nil
}

func (p *randomWalk) logRatio(to, from *Position) float64 {
	prior := 0.0
	for i, gamma := range p.gamma {
		prior += (from.W[i] - to.W[i]) * (from.W[i] + to.W[i]) / gamma
	}
	return to.F - from.F + prior/2
}
