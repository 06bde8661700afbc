package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

// followKickingTail is follow with the whole force. Each kick changes ν.
func (o *orbit) followKickingTail(start *Position, path splitPath) {
	o.work = Work{}
	halfKick := math.Tan(path.size / 2)
	o.locate(start)
	from := &start.Point
	o.findTailForce(from)
	for range path.leaps {
		floats.AddScaled(o.momentum, halfKick, o.tailForce)
		o.turn(from, splitPath{leaps: 1, size: path.size}, o.pushAlone())
		if math.IsNaN(o.end.F) {
			return
		}
		from = &o.end.Point
		o.findTailForce(from)
		floats.AddScaled(o.momentum, halfKick, o.tailForce)
	}
}

// findTailForce needs the head's u and force at the same point. It allows for the head's following the tail:
//
//	Gₜ = s (Uₜᵀ (d − J M (Gₕ − uₕ)) − wₜ/γ) + uₜ
func (o *orbit) findTailForce(at *model.Point) {
	o.ev.Yield.Now()
	d := at.D
	if o.head != nil {
		o.head.Apply(o.pairs(o.residual, floats.SubTo(o.z, o.force, o.u)))
		o.bend(o.bentX, o.residual)
		d = floats.SubTo(o.bentX, at.D, o.bentX)
		o.work.Products++
	}
	o.ev.Project(o.pairs(o.tailW, d))
	o.work.Products++
	for j, s := range o.spread {
		if s > 0 {
			o.tailForce[j] = s*(o.tailW[j]-at.W[j]/o.ev.Gamma[j]) + (at.W[j]-o.centre.W[j])/s
		}
	}
}

// measureTailForce returns the mean of ‖Gₜ‖² at the ends of a few quarter turns from the centre, and the work that took.
// A path that leaves the tail alone has an error in energy that grows with it.
func (o *orbit) measureTailForce() (meanSquare float64, work Work) {
	const paths, leaps = 8, 3
	source, centre := random.New(0, "tail", 0), Position{Point: o.centre}
	for range paths {
		source.Normals(o.momentum)
		o.follow(&centre, splitPath{leaps: leaps, size: quarterTurn / leaps}, o.pushAlone())
		o.findTailForce(&o.end.Point)
		meanSquare += floats.Dot(o.tailForce, o.tailForce) / paths
		work.Add(o.work)
	}
	return meanSquare, work
}
