package reference

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

// stiffest finds the combination of w that the likelihood narrows most near a point, by the power method. It has unit
// length. An uncorrected step does most harm there, and chains cross it quickly even if they mix slowly elsewhere.
func stiffest(ev *model.Evaluator, at []float64) []float64 {
	const rounds = 20
	h, x, product := make([]float64, ev.N), make([]float64, ev.N), make([]float64, ev.N)
	ev.LiftOne(x, at)
	ev.WorkingWeights(h, x)
	hessian := ev.HessianProduct(slices.Clone(x), h)
	weights, w := slices.Repeat([]float64{1}, len(at)), make([]float64, len(at))
	for range rounds {
		ev.Yield.Now()
		ev.LiftOne(x, floats.MulTo(w, weights, ev.Gamma))
		hessian(product, x)
		ev.ProjectOne(w, product)
		if length := floats.Norm(w, 2); length > 0 {
			floats.ScaleTo(weights, 1/length, w)
		}
	}
	floats.Scale(1/floats.Norm(weights, 2), weights)
	return weights
}
