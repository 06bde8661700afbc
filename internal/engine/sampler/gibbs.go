package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

func gibbs(of Definition, deltaEvery int, move moveX) Definition {
	return learns(Definition{
		Name: of.Name + "-gibbs", Target: of.Target,
		Tuning: Tuning{DeltaPower: of.DeltaPower},
		Traits: Traits{Shrinkage: of.Shrinkage},
		Description: Description{
			Summary: "A step of " + of.Name + ", then a Metropolis step in θ given x, which pins θ down.",
			Cost:    "a Cholesky factorisation for each field",
		},
		Adapters: func(m *model.Model, target float64, _ Options) []adapt.Adapter {
			return append(tuneDelta(adapt.StepSize{Target: target, Every: deltaEvery}), tuneKappa(m.Fields, 0.25, math.Inf(1)))
		},
	}, move, moveGivenX)
}

var (
	agradZGibbs = gibbs(agradZ, factorisingDeltaEvery, stepGivenZ)
	pcnlGibbs   = gibbs(pcnl, 1, stepCrankNicolson)
	elliptGibbs = gibbs(ellipt, 1, stepElliptical)
)

// moveGivenX is a random-walk Metropolis step for N(x | 0, C(θ)) p(θ).
func moveGivenX(l *learner, w *Walker, field int) float64 {
	x, theta := l.FieldPart(w.X, field), l.FieldTheta(w.Theta, field)
	proposed := around(theta, w.Vectors[kappa.Name][field], w.Noise)
	before, ok := l.current(w, field).Prior()
	after, proposedOK := l.spare.At(proposed, w.Delta/2).Prior()
	w.Report.Factorisations++
	if !ok || !proposedOK {
		return 0
	}
	alpha := acceptance(model.LogDensity(after, x) - model.LogDensity(before, x) + l.ThetaPrior.logDensity(proposed) - l.ThetaPrior.logDensity(theta))
	if w.Noise.Uniform() < alpha {
		l.adopt(w, field, proposed)
		if deltas := w.Vectors[factorisedAt]; deltas != nil {
			deltas[field] = 0 // the new θ has only C's factor
		}
	}
	return alpha
}

func stepElliptical(l *learner, w *Walker) {
	l.drawPrior(l.z, w)
	_, _, tries := slice(w, &l.next.Point, l.z, l.Likelihood)
	w.Report.Evaluations += tries
}

// stepCrankNicolson is pcnl on x: x′ = βx + (1−β) Cd + √(1−β²) ν, with ν from the prior, and
// k(x, x′) = ⟨ x − βx′ − (1−β) Cd′/2, d′ ⟩ / (1+β).
func stepCrankNicolson(l *learner, w *Walker) {
	var c crankNicolson
	c.setDelta(w.Delta)
	next, half := &l.next, make([]float64, l.Inputs.Rows)
	// quadratic returns dᵀCd, and sets z to Cd.
	quadratic := func(d []float64) (sum float64) {
		for k := range l.Fields {
			factor, ok := l.current(w, k).Prior()
			if !ok {
				return math.NaN()
			}
			factor.Mul(half, l.FieldPart(d, k))
			factor.MulT(l.FieldPart(l.z, k), half)
			sum += linalg.Dot(half, half)
		}
		return sum
	}

	l.drawPrior(next.X, w)
	floats.Scale(c.spread, next.X)
	floats.AddScaled(next.X, c.beta, w.X)
	before := quadratic(w.D)
	floats.AddScaled(next.X, c.drift, l.z)
	next.F = l.evaluate(w, &next.Point)
	forward := linalg.Dot(w.X, next.D) - c.beta*linalg.Dot(next.X, next.D) - c.drift/2*quadratic(next.D)
	backward := linalg.Dot(next.X, w.D) - c.beta*linalg.Dot(w.X, w.D) - c.drift/2*before
	w.Decide(next, next.F-w.F+(forward-backward)/(1+c.beta))
}
