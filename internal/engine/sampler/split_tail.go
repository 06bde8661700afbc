package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

// followKickingTail is follow with the force on the tail too. Each kick changes ν, so each leap takes a product with U.
func (in *integrator) followKickingTail(start *Position, path splitPath) {
	in.work = Work{}
	halfKick := math.Tan(path.size / 2)
	in.loadHead(start)
	from := &start.Point
	in.findTailForce(from)
	for range path.leaps {
		floats.AddScaled(in.momentum, halfKick, in.tailForce)
		in.advance(from, splitPath{leaps: 1, size: path.size}, in.currentVelocity())
		if math.IsNaN(in.end.F) {
			return
		}
		from = &in.end.Point
		in.findTailForce(from)
		floats.AddScaled(in.momentum, halfKick, in.tailForce)
	}
}

// findTailForce needs the head's u and force at the same point. It allows for the head's dependence on the tail:
//
//	Gₜ = s (Uₜᵀ (d − J M (Gₕ − uₕ)) − wₜ/γ) + uₜ
func (in *integrator) findTailForce(at *model.Point) {
	in.ev.Yield.Now()
	d := at.D
	if in.head != nil {
		in.head.LiftOne(in.residual, floats.SubTo(in.z, in.force, in.u))
		in.applyJ(in.jx, in.residual)
		d = floats.SubTo(in.jx, at.D, in.jx)
		in.work.Products++
	}
	in.ev.ProjectOne(in.tailW, d)
	in.work.Products++
	for j, s := range in.tailSD {
		if s > 0 {
			in.tailForce[j] = s*(in.tailW[j]-at.W[j]/in.ev.Gamma[j]) + (at.W[j]-in.centre.W[j])/s
		}
	}
}

// measureTailForce returns the mean of ‖Gₜ‖² at the ends of a few quarter turns from the centre, and the work that took.
// The larger it is, the larger the error in energy of a path that does not kick the tail.
func (in *integrator) measureTailForce() (meanSquare float64, work Work) {
	const paths, leaps = 8, 3
	source, centre := random.New(0, "tail", 0), Position{Point: in.centre}
	for range paths {
		source.Normals(in.momentum)
		in.follow(&centre, splitPath{leaps: leaps, size: quarterTurn / leaps}, in.currentVelocity())
		in.findTailForce(&in.end.Point)
		meanSquare += floats.Dot(in.tailForce, in.tailForce) / paths
		work.Add(in.work)
	}
	return meanSquare, work
}
