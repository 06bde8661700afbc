package sampler

import "gradlab/internal/engine/model"

// mala is w′ = w + (δ/2)(e − w/γ) + √δ η, which on whitened coordinates is Langevin with P = 1/γ.
var mala = Definition{
	Name: "mala", Target: 0.55,
	Traits: Traits{Shrinkage: &Curve{"δ", func(_, delta float64, _ Options) float64 { return delta }}},
	Description: Description{
		Group: groupDerived, Idea: ideaPlain, Featured: true,
		Summary: "Plain Langevin steps. They ignore the prior's shape, so δ must be as small as the smallest γ.",
		Cost:    "two products with U",
	},
	New: func(ev *model.Evaluator, _ Options) Transition {
		return newWhitenedLangevin(ev, placement{fromPrior: true, whitened: true}, func(gamma float64) float64 { return 1 / gamma })
	},
}
