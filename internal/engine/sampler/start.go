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

// place gives walkers their first position, and returns their points for evaluation.
func (p placement) place(ev *model.Evaluator, walkers []*Walker) []*model.Point {
	points := make([]*model.Point, len(walkers))
	for i, w := range walkers {
		w.Position = Position{Point: ev.NewPoint()}
		v := like(w.W)
		if p.fromPrior || w.FromPrior {
			w.Noise.Normals(v)
			floats.MulTo(w.W, v, roots(ev.Gamma))
		}
		if p.whitened {
			w.V = v
		}
		points[i] = &w.Point
	}
	return points
}
