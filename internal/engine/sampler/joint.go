package sampler

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
)

// A change of δ costs the agrad-z schemes a factorisation.
const factorisingDeltaEvery = 20

const langevinProposal = "langevin"

var thetaProposal = Setting{
	Name: "theta_proposal", Label: "θ's proposal", Title: "θ proposal", Choices: []Choice{{"random-walk", "walk"}, {langevinProposal, "Langevin"}},
}

func (o Options) followsGradient() bool { return o.Choice(thetaProposal) == langevinProposal }

var agradZJoint = learns(Definition{
	Name: "agrad-z-joint", Target: agradZ.Target,
	Settings: []Setting{thetaProposal},
	Traits:   Traits{Shrinkage: curveM},
	Description: Description{
		Summary: "Moves θ and x together, given z, so that x does not pin θ down.",
		Cost:    "two Cholesky factorisations for each field",
	},
	Adapters: func(m *model.Model, target float64, o Options) []adapt.Adapter {
		// The move in θ redraws x, so it accepts no more often than agrad-z, however small κ is.
		share := 0.45
		if o.followsGradient() {
			share = 0.6
		}
		adapters := tuneDelta(adapt.StepSize{Target: target, Every: factorisingDeltaEvery})
		return append(adapters, tuneKappa(m.Fields, share*cmp.Or(target, agradZ.Target), math.Inf(1)))
	},
}, stepGivenZ, moveJointly)

// stepGivenZ is one step of agrad-z.
func stepGivenZ(l *learner, w *Walker) {
	drawZ(l.z, &w.Point, w.Delta, w.Noise)
	logRatio := 0.0
	for k := range l.Fields {
		if w.refactorise(k, l.Fields) {
			w.Report.Factorisations += l.factorisationsOfK()
		}
		if !l.drawGivenZ(k, l.current(w, k), w) {
			logRatio = math.NaN()
		}
	}
	l.next.F = l.evaluate(w, &l.next.Point)
	w.Decide(&l.next, logRatio+logRatioGivenZ(l.z, &l.next.Point, &w.Point, w.Delta))
}

// factorisationsOfK includes the inverse that a Langevin proposal needs.
func (l *learner) factorisationsOfK() int {
	if l.followsGradient() {
		return 3
	}
	return 1
}

// drawGivenZ draws one field of the proposal from N((2/δ)Az, A), with A = (C⁻¹ + 2I/δ)⁻¹. With x₀ from the prior and
// q = z − x₀ − √(δ/2) η, that is x₀ + q − (δ/2)K⁻¹q, where K = C + δI/2.
func (l *learner) drawGivenZ(field int, factors *model.Factors, w *Walker) bool {
	c, k, ok := factors.Both()
	if !ok {
		return false
	}
	x, q := l.FieldPart(l.next.X, field), make([]float64, l.Inputs.Rows)
	w.Noise.Normals(q)
	c.MulT(x, q)
	w.Noise.Normals(q)
	floats.AddScaledTo(q, l.FieldPart(l.z, field), -math.Sqrt(w.Delta/2), q)
	floats.Sub(q, x)
	floats.Add(x, q)
	k.SolveBoth(q)
	floats.AddScaled(x, -w.Delta/2, q)
	return true
}

// moveJointly draws z afresh, then θ′ and the field's x′ given z, and accepts with
//
//	L = f′ − f + g(z, x′) − g(z, x) + log Z(θ′) − log Z(θ) + log p(θ′) − log p(θ),  Z(θ) = N(z | 0, K(θ))
func moveJointly(l *learner, w *Walker, field int) float64 {
	drawZ(l.z, &w.Point, w.Delta, w.Noise)
	z, theta, variance := l.FieldPart(l.z, field), l.FieldTheta(w.Theta, field), w.Vectors[kappa.Name][field]
	before, forward, ok := l.marginal(l.current(w, field), theta, z, variance)
	proposed := around(forward, variance, w.Noise)
	factors := l.spare.At(proposed, w.Delta/2)
	w.Report.Factorisations += 1 + l.factorisationsOfK()
	copy(l.next.X, w.X)
	if !ok || !l.drawGivenZ(field, factors, w) {
		return 0
	}
	after, backward, _ := l.marginal(factors, proposed, z, variance)
	out, back := floats.Distance(proposed, forward, 2), floats.Distance(theta, backward, 2)

	l.next.F = l.evaluate(w, &l.next.Point)
	w.Decide(&l.next, logRatioGivenZ(l.z, &l.next.Point, &w.Point, w.Delta)+after-before+(out*out-back*back)/(2*variance))
	if w.Report.Accepted {
		l.adopt(w, field, proposed)
	}
	return w.Report.Alpha
}

// marginal returns log Z(θ) + log p(θ), and the centre of a proposal from θ: θ itself, or a Langevin step from it.
func (l *learner) marginal(factors *model.Factors, theta model.Theta, z []float64, variance float64) (float64, model.Theta, bool) {
	_, k, ok := factors.Both()
	if !ok {
		return 0, theta, false
	}
	centre := slices.Clone(theta)
	if l.followsGradient() {
		for j, slope := range factors.Gradient(z) {
			centre[j] += variance / 2 * (slope + l.ThetaPrior.gradient(j, theta[j]))
		}
	}
	return model.LogDensity(k, z) + l.ThetaPrior.logDensity(theta), centre, true
}
