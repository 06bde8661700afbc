package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// latentPath is a split path in the coordinates of x. The position is r = x − m, and the velocity v is N(0, Σ) like
// it. With g = ∇R = d − b + Wx, the force is Σg. A rotation keeps the Gaussian part of the energy, and a kick v += tΣg adds
//
//	t⟨v, g⟩ + t²⟨g, Σg⟩/2
//
// to it, so nothing needs Σ⁻¹, and a leap takes K's factor alone.
type latentPath struct{ position, velocity, gradient, force []float64 }

func newLatentPath(n int) latentPath {
	return latentPath{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
}

// moveX makes the iteration's steps in x, at the walker's θ.
func (s *siteSampler) moveX(w *Walker) {
	if s.Quadratic() {
		s.drawX(w)
		w.Report.Accepted, w.Report.Alpha = true, 1
		return
	}
	steps, alpha, diverged := s.Number(latentSteps), 0.0, false
	for range int(steps) {
		logRatio := s.proposeX(w)
		w.Decide(&s.next, logRatio)
		alpha += w.Report.Alpha / steps
		diverged = diverged || Diverges(-logRatio)
	}
	w.Report.Alpha = alpha
	w.Report.Set(Divergences.Name, indicator(diverged))
}

// drawX draws x from N(m, Σ).
func (s *siteSampler) drawX(w *Walker) {
	for field, g := range s.fields {
		s.u.draw(w.Noise)
		g.fromWhite(s.FieldPart(w.X, field), s.u)
	}
	s.evaluate(w, w.Theta, &w.Point)
}

// proposeX sets s.next to the end of a path, and returns the log ratio: the change in R, less what the kicks added.
func (s *siteSampler) proposeX(w *Walker) (logRatio float64) {
	p, path := s.path, drawPath(w.Delta, w.Noise)
	for field, g := range s.fields {
		s.u.draw(w.Noise)
		g.deviation(s.FieldPart(p.velocity, field), s.u)
		floats.SubTo(s.FieldPart(p.position, field), s.FieldPart(w.X, field), g.mean)
	}
	t := math.Tan(path.size / 2)
	before := s.setForce(w.X, w.D) + w.F
	added := t*linalg.Dot(p.velocity, p.gradient) + t*t*linalg.Dot(p.gradient, p.force)/2
	path.follow(p.position, p.velocity, p.force, func() bool {
		s.yield.Now()
		for field, g := range s.fields {
			floats.AddTo(s.FieldPart(s.next.X, field), s.FieldPart(p.position, field), g.mean)
		}
		s.evaluate(w, w.Theta, &s.next.Point)
		after := s.setForce(s.next.X, s.next.D) + s.next.F
		along, square := t*linalg.Dot(p.velocity, p.gradient), t*t*linalg.Dot(p.gradient, p.force)
		logRatio = after - before - added - (along + square/2)
		// If the path goes on, the kick that ends this leap and the one that begins the next are one of 2t.
		added += 2 * (along + square)
		return !Diverges(-logRatio)
	})
	return logRatio
}

// setForce sets the path's g and force at an x whose likelihood has the gradient d, and returns R − f.
func (s *siteSampler) setForce(x, d []float64) (rest float64) {
	for field, g := range s.fields {
		x, d, gradient := s.FieldPart(x, field), s.FieldPart(d, field), s.FieldPart(s.path.gradient, field)
		for i, v := range x {
			gradient[i] = d[i] - g.shift[i] + g.precision[i]*v
		}
		g.covarianceTimes(s.FieldPart(s.path.force, field), gradient)
		rest -= g.logSites(x)
	}
	return rest
}
