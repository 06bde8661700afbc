package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var agradU = Definition{
	Name: "agrad-u", Target: 0.55,
	Traits: Traits{Shrinkage: curveM},
	Description: Description{
		Group: groupPaper, Idea: ideaPosterior,
		Summary: "Auxiliary gradient sampler that conditions on u, a noisy copy of x.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return withGradient(ev, &auxiliaryU{newConditional(ev.Gamma), like(ev.Gamma)})
	},
}

// conditional is the prior given an observation of x with variance δ/2: its variances are a = γδ/(δ+2γ).
type conditional struct {
	gamma, a, sd []float64
	delta        float64
}

func newConditional(gamma []float64) conditional {
	return conditional{gamma: gamma, a: like(gamma), sd: like(gamma)}
}

func (c *conditional) setDelta(delta float64) {
	c.delta = delta
	for i, gamma := range c.gamma {
		c.a[i] = gamma * delta / (delta + 2*gamma)
		c.sd[i] = math.Sqrt(c.a[i])
	}
}

// auxiliaryU is
//
//	u = w + √(δ/2) η
//	w′ = a (2u/δ + e) + √a η
//	j(x, x′) = ⟨ w − a (2u/δ + e′/2), e′ ⟩
//	L = f′ − f + j(x, x′) − j(x′, x)
type auxiliaryU struct {
	conditional
	u []float64
}

func (p *auxiliaryU) draw(to, from *Position, noise Noise) []float64 {
	noise.Normals(p.u)
	noise.Normals(to.W)
	spread, precision := math.Sqrt(p.delta/2), 2/p.delta
	for i, a := range p.a {
		p.u[i] = from.W[i] + spread*p.u[i]
		to.W[i] = a*(precision*p.u[i]+from.E[i]) + p.sd[i]*to.W[i]
	}
	return p.u
}

func (p *auxiliaryU) logRatio(to, from *Position) float64 {
	sum, precision := 0.0, 2/p.delta
	for i, a := range p.a {
		pull := precision * p.u[i]
		sum += (from.W[i]-a*(pull+to.E[i]/2))*to.E[i] - (to.W[i]-a*(pull+from.E[i]/2))*from.E[i]
	}
	return to.F - from.F + sum
}
