package sampler

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

// placement says where a sampler's chains start, and what they carry. The zero value is the origin, and w alone.
type placement struct {
	// fromPrior starts every chain at a draw from the prior, whether or not its walker asks for that.
	fromPrior bool
	// whitened keeps v = w/√γ as well.
	whitened bool
}

// origin is a position that is not yet evaluated.
func (p placement) origin(ev *model.Evaluator) Position {
	at := Position{Point: ev.NewPoint()}
	if p.whitened {
		at.V = like(at.W)
	}
	return at
}

// place gives a walker its first position, and returns its point for evaluation.
func (p placement) place(ev *model.Evaluator, w *Walker) *model.Point {
	w.Position = p.origin(ev)
	if p.fromPrior || w.FromPrior {
		w.Noise.Normals(w.W)
		copy(w.V, w.W)
		floats.Mul(w.W, roots(ev.Gamma))
	}
	return &w.Point
}

// Place is the usual start, for a sampler in another package.
func (w *Walker) Place(ev *model.Evaluator) *model.Point { return placement{}.place(ev, w) }
