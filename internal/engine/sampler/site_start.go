package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Start puts a chain at a first θ and x, or at a draw of both from the prior. Unless the likelihood is its own sites,
// the first ones are those of the mode of x, which is also where x starts by default.
func (s *siteSampler) Start(w *Walker) {
	w.Position, w.Theta = positionInX(s.N()), firstTheta(s.Model, s.Options)
	w.Set(sitesAreNew, []float64{1})
	if w.FromPrior {
		s.drawTheta(w)
	} else if s.Quadratic() {
		s.preferFittedTheta(w)
	}
	if !s.Quadratic() {
		s.findMode(w)
	}
	w.Report.Factorisations += s.Fields
	if w.FromPrior && s.updateGaussians(w) {
		for field, g := range s.fields {
			c, _ := g.factors.Prior()
			w.Noise.Normals(s.u.xi)
			c.MulT(s.FieldPart(w.X, field), s.u.xi)
		}
	}
	s.evaluate(w, w.Theta, &w.Point)
}

// drawTheta draws θ from its prior. A field whose θ has no factor keeps the default one.
func (s *siteSampler) drawTheta(w *Walker) {
	factors := s.NewFactors(s.yield)
	for field := range s.Fields {
		block := scalingOf(s.Model, &w.State, field).block(w.Theta)
		drawn := like(block)
		s.ThetaPrior.draw(drawn, w.Noise)
		if _, ok := factors.At(drawn[:s.ThetaLength()], 0).Prior(); ok {
			copy(block, drawn)
		}
	}
}

// preferFittedTheta starts a regression at the model's own covariance, if that is the more probable. From the usual
// long lengthscale, a chain can settle in a minor mode that takes a wiggly signal for noise.
func (s *siteSampler) preferFittedTheta(w *Walker) {
	fitted := slices.Clone(w.Theta)
	copy(fitted, s.Covariance.Theta())
	w.Report.Factorisations += 2
	if !s.updateGaussians(w) || !s.spare.moveTo(s.FieldTheta(fitted, 0), s.sitesAt(w, fitted, 0)) {
		return
	}
	better := s.ThetaPrior.logDensity(fitted)+s.spare.logZ > s.ThetaPrior.logDensity(w.Theta)+s.fields[0].logZ
	if _, ok := s.spare.factors.Prior(); ok && better {
		copy(w.Theta, fitted)
		copy(w.Vectors[thetaCentres], fitted)
	}
}

// findMode takes x from 0 towards its mode by Newton's method, and fits the sites to where it ends. A full step goes to
// the mean m that the sites at x give. It is halved until it raises f − ⟨a, x⟩/2, where a = C⁻¹x.
func (s *siteSampler) findMode(w *Walker) {
	const mostRounds, mostHalvings, enough = 30, 60, 0.01
	a, nextA := like(w.X), like(w.X)
	s.evaluate(w, w.Theta, &w.Point)
	for round, gain := 0, math.Inf(1); ; round++ {
		fitSitesAt(s.Model, &w.State, s.LikelihoodAt(w.Theta), &w.Point)
		if round == mostRounds || gain < enough || !s.updateGaussians(w) {
			return
		}
		w.Report.Factorisations += s.Fields
		for field, g := range s.fields {
			copy(s.FieldPart(s.next.X, field), g.mean)
			copy(s.FieldPart(nextA, field), g.weights)
		}
		current := w.F - linalg.Dot(a, w.X)/2
		for halvings := 0; ; halvings++ {
			s.evaluate(w, w.Theta, &s.next.Point)
			if gain = s.next.F - linalg.Dot(nextA, s.next.X)/2 - current; gain >= 0 {
				break
			}
			if halvings == mostHalvings {
				return
			}
			floats.Scale(0.5, floats.AddTo(s.next.X, s.next.X, w.X))
			floats.Scale(0.5, floats.AddTo(nextA, nextA, a))
		}
		w.Position, s.next, a, nextA = s.next, w.Position, nextA, a
	}
}
