package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// Start puts a chain at the first θ and the mode of x there, or at a draw of both from the prior. Either way, the
// first sites are those of the mode.
func (s *siteSampler) Start(walkers []*Walker) {
	for i, w := range walkers {
		s.turnTo(i, w)
		w.Position, w.Theta = Position{Point: model.Point{X: like(s.next.X), D: like(s.next.X)}}, firstTheta(s.Model, s.Options)
		w.Set(sitesAreNew, []float64{1})
		if w.FromPrior {
			s.scatterTheta(w)
		}
		if !s.Quadratic() {
			s.climb(w)
		}
		w.Report.Factorisations += s.Fields
		if w.FromPrior && s.locate(w) {
			for field, g := range s.gaussians {
				c, _ := g.factors.Prior()
				w.Noise.Normals(s.u.xi)
				c.MulT(s.field(w.X, field), s.u.xi)
			}
		}
		s.evaluate(w, w.Theta, &w.Point)
	}
}

// scatterTheta draws θ from its prior. A field whose θ has no factor keeps the default one.
func (s *siteSampler) scatterTheta(w *Walker) {
	for field := range s.Fields {
		block := frameOf(s.Model, &w.State, field).block(w.Theta)
		drawn := like(block)
		w.Noise.Normals(drawn)
		for j, eta := range drawn {
			drawn[j] = s.ThetaPrior.Mean[j] + s.ThetaPrior.SD[j]*eta
		}
		if _, ok := s.NewFactors(s.yield).At(drawn[:s.ThetaLength()], 0).Prior(); ok {
			copy(block, drawn)
		}
	}
}

// climb takes x from 0 towards its mode by Newton's method, and leaves the sites of where it ends. A full step goes to
// the m of the sites at x, and it is halved until it gains in f − ⟨a, x⟩/2, where a = C⁻¹x.
func (s *siteSampler) climb(w *Walker) {
	const mostRounds, mostHalvings, enough = 30, 60, 0.01
	a, nextA, h := like(w.X), like(w.X), like(w.X)
	s.evaluate(w, w.Theta, &w.Point)
	for round, gain := 0, math.Inf(1); ; round++ {
		s.LikelihoodAt(w.Theta).Curvature(h, w.X)
		fitSites(&w.State, w.X, w.D, h)
		if round == mostRounds || gain < enough || !s.locate(w) {
			return
		}
		w.Report.Factorisations += s.Fields
		for field, g := range s.gaussians {
			copy(s.field(s.next.X, field), g.mean)
			copy(s.field(nextA, field), g.weights)
		}
		height := w.F - linalg.Dot(a, w.X)/2
		for halvings := 0; ; halvings++ {
			s.evaluate(w, w.Theta, &s.next.Point)
			if gain = s.next.F - linalg.Dot(nextA, s.next.X)/2 - height; gain >= 0 {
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
