package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

// precond is the marginal sampler with auxiliary covariance (δ/2)Cᵖ: mgrad with δγᵖ in place of δ.
var precond = Definition{
	Name: "precond", Group: groupDerived, Target: 0.55, Takes: []string{"p"},
	Shrinkage: &Curve{"mₚ", func(gamma, delta float64, o Options) float64 {
		return curveM.Variance(gamma, delta*math.Pow(gamma, o.Exponent), o)
	}},
	Summary: "The family between mgrad, at p = 0, and pcnl, at p = 1.",
	Cost:    "two products with U",
	New: func(t *model.Target, o Options) Kernel {
		powers := like(t.Gamma)
		for i, gamma := range t.Gamma {
			powers[i] = math.Pow(gamma, o.Exponent)
		}
		return withGradient(t, func() proposal { return preconditioned{newMarginal(t.Gamma), powers} })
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
