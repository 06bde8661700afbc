package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

var mgrad = Definition{
	Name: "mgrad", Target: 0.55,
	Traits: Traits{Shrinkage: curveM},
	Description: Description{
		Group: groupPaper, Idea: ideaPosterior, Featured: true,
		Summary: "Marginal gradient sampler: the auxiliary variable is integrated out.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return withGradient(ev, newMarginal(ev.Gamma))
	},
}

// curveM is the variance of the proposal that mgrad, agrad-u and agrad-z share.
var curveM = &Curve{"m", func(gamma, delta float64, _ Options) float64 {
	return delta * (delta + 4*gamma) * gamma / ((delta + 2*gamma) * (delta + 2*gamma))
}}

// marginal is, with a = γδ/(δ+2γ) and r = (δ+2γ)/(δ+4γ),
//
//	w′ = a (2w/δ + e) + √(a/r) η
//	h(x, x′) = ⟨ w − a (2w′/δ + e′/2), r e′ ⟩
//	L = f′ − f + h(x, x′) − h(x′, x)
type marginal struct {
	gamma []float64
	terms []marginalTerms
}

// marginalTerms are one direction's coefficients; keep is 2a/δ.
type marginalTerms struct{ a, keep, r, sd float64 }

func newMarginal(gamma []float64) *marginal {
	return &marginal{gamma, make([]marginalTerms, len(gamma))}
}

func marginalTermsAt(gamma, delta float64) marginalTerms {
	two, four := delta+2*gamma, delta+4*gamma
	inverse := 1 / (two * four) // one division serves for both
	share := gamma * four * inverse
	return marginalTerms{a: share * delta, keep: 2 * share, r: two * two * inverse, sd: math.Sqrt(share * delta * (1 + 2*share))}
}

func (m *marginal) setDelta(delta float64) {
	for i, gamma := range m.gamma {
		m.terms[i] = marginalTermsAt(gamma, delta)
	}
}

func (m *marginal) draw(to, from *Position, noise Noise) []float64 {
	n := len(m.terms)
	next, w, e := to.W[:n], from.W[:n], from.E[:n]
	noise.Normals(next)
	for i := range m.terms {
		c := &m.terms[i]
		next[i] = c.keep*w[i] + c.a*e[i] + c.sd*next[i]
	}
	return nil
}

func (m *marginal) logRatio(to, from *Position) float64 {
	n := len(m.terms)
	w, e, nextW, nextE := from.W[:n], from.E[:n], to.W[:n], to.E[:n]
	sum := 0.0
	for i := range m.terms {
		c := &m.terms[i]
		forward := (w[i] - c.keep*nextW[i] - c.a/2*nextE[i]) * nextE[i]
		backward := (nextW[i] - c.keep*w[i] - c.a/2*e[i]) * e[i]
		sum += c.r * (forward - backward)
	}
	return to.F - from.F + sum
}
