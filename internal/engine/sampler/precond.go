package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

// Exponent takes precond from mgrad to pcnl.
var Exponent = Setting{Name: "p", Label: "p, 0 to 1", Title: "p", Meaning: "an exponent", Default: 0.5, Low: 0, High: 1}

// precond is the marginal sampler with auxiliary covariance (δ/2)Cᵖ: mgrad with δγᵖ in place of δ.
var precond = Definition{
	Name: "precond", Target: 0.55,
	Settings: []Setting{Exponent},
	Tuning:   Tuning{DeltaPower: func(o Options) float64 { return 1 - o.Number(Exponent) }},
	Traits: Traits{Shrinkage: &Curve{"mₚ", func(gamma, delta float64, o Options) float64 {
		return curveM.Variance(gamma, delta*math.Pow(gamma, o.Number(Exponent)), o)
	}}},
	Description: Description{
		Group: groupDerived, Idea: ideaPosterior,
		Summary: "The family between mgrad, at p = 0, and pcnl, at p = 1.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, o Options) Transition {
		powers := like(ev.Gamma)
		for i, gamma := range ev.Gamma {
			powers[i] = math.Pow(gamma, o.Number(Exponent))
		}
		return withGradient(ev, preconditioned{newMarginal(ev.Gamma), powers})
	},
}

type preconditioned struct {
	*marginal
	powers []float64
}

func (p preconditioned) setDelta(delta float64) {
	for i, gamma := range p.gamma {
		p.terms[i] = marginalTermsAt(gamma, delta*p.powers[i])
	}
}
