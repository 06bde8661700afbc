package sampler

import "gradlab/internal/engine/model"

// mmala is Girolami and Calderhead's (2011) manifold MALA, with the constant metric λI + C⁻¹.
var mmala = Definition{
	Name: "mmala", Target: 0.55,
	Tuning: Tuning{DeltaPower: unitless, CoxDelta: 0.07},
	Traits: Traits{Shrinkage: &Curve{"δγ/(1+λγ)", func(gamma, delta float64, o Options) float64 { return delta * gamma / (1 + o.Lambda*gamma) }}},
	Description: Description{
		Group: groupBaselines, Idea: ideaPosterior,
		Summary: "Manifold MALA: Langevin steps in a constant metric that adds the likelihood's typical curvature.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, o Options) Transition {
		return newWhitenedLangevin(ev, placement{fromPrior: true, whitened: true}, func(gamma float64) float64 { return 1 / (1 + o.Lambda*gamma) })
	},
}
