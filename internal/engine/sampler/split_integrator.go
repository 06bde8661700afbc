package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// integrator follows split-hmc's paths, in the coordinates u of the Laplace approximation.
//
// While the tail is not kicked it only rotates, so one product with U serves any number of leaps. With the tail's
// velocity ν = Uₜ s pₜ at the start, and after a rotation by φ in all,
//
//	z   = uₕ(φ) − uₕ(0) cos φ − Mᵀ J ν sin φ
//	Δwₕ = Δwₕ(0) cos φ + T z
//	Δx  = Δx(0) cos φ + ν sin φ + M z
type integrator struct {
	*laplace
	ev *model.Evaluator
	// momentum is as long as w. end is where the last path ended, without its E.
	momentum []float64
	end      Position
	work     Work

	// rotationTerms has three rows: the centre, Δx(0) and ν. Their sum with the weights 1, cos φ and sin φ is x − Mz.
	rotationTerms linalg.Dense
	firstX, nu    []float64
	weights       [3]float64
	// These are as long as the head. fromX is Mᵀ J Δx.
	u, p, force, z, firstU, fromX, inHead []float64
	// These are as long as x. jx holds a product with J.
	jx, residual []float64
	// These are as long as w.
	tailW, tailForce, inverseGamma []float64
	// single finds the velocity after each kick of the tail.
	single *velocityBatch
	// onRows is evaluateRows, bound once so that a leap allocates nothing.
	onRows func(top, bottom int)
}

func newIntegrator(ev *model.Evaluator, gaussian *laplace) *integrator {
	in := &integrator{laplace: gaussian, ev: ev, end: Position{Point: ev.NewPoint()}, rotationTerms: linalg.NewDense(3, ev.N)}
	copy(in.rotationTerms.Row(0), gaussian.centre.X)
	in.firstX, in.nu, in.onRows = in.rotationTerms.Row(1), in.rotationTerms.Row(2), in.evaluateRows
	allocate := func(length int, vectors ...*[]float64) {
		for _, v := range vectors {
			*v = make([]float64, length)
		}
	}
	allocate(len(gaussian.headIndices), &in.u, &in.p, &in.force, &in.z, &in.firstU, &in.fromX, &in.inHead)
	allocate(ev.N, &in.jx, &in.residual)
	allocate(len(ev.Gamma), &in.momentum, &in.tailW, &in.tailForce, &in.inverseGamma)
	for j, gamma := range ev.Gamma {
		in.inverseGamma[j] = 1 / gamma
	}
	in.single = in.newVelocityBatch(1)
	return in
}

func (in *integrator) hasTail() bool { return len(in.headIndices) < len(in.tailSD) }

// energy is ⟨p,p⟩/2 − log π, at the current momentum.
func (in *integrator) energy(at *model.Point) float64 {
	prior := floats.Dot(floats.MulTo(in.tailW, at.W, in.inverseGamma), at.W)
	return (floats.Dot(in.momentum, in.momentum)+prior)/2 - at.F
}

// follow kicks the head alone, given the velocity of the current momentum. It sets end, and moves momentum.
// A path on which f overflows stops there, with an F that is NaN.
func (in *integrator) follow(from *Position, path splitPath, velocity tailVelocity) {
	in.work = Work{}
	in.loadHead(from)
	in.advance(&from.Point, path, velocity)
}

// advance takes leaps in the head, from its current u and force, and rotates the tail. from may be the integrator's own end.
func (in *integrator) advance(from *model.Point, path splitPath, velocity tailVelocity) {
	if in.hasTail() {
		in.work.Products += 1 + min(1, len(in.headIndices)) // those that gave the velocity
	}
	clear(in.end.E)
	copy(in.nu, velocity.nu)
	floats.SubTo(in.firstX, from.X, in.centre.X)
	sin, cos := math.Sincos(float64(path.leaps) * path.size)
	if in.head == nil {
		in.weights, in.end.F = [3]float64{1, cos, sin}, 0
		clear(in.end.X)
		in.evaluateRows(0, in.ev.N)
		in.work.Evaluations++
	} else {
		in.leapInHead(path, velocity.inHead)
		for k, j := range in.headIndices {
			in.end.W[j] = in.centre.W[j] + cos*(from.W[j]-in.centre.W[j]) + in.inHead[k]
		}
	}
	n := len(in.tailSD)
	w, centre, p, next := from.W[:n], in.centre.W[:n], in.momentum[:n], in.end.W[:n]
	for j, s := range in.tailSD {
		if s > 0 {
			offset := w[j] - centre[j]
			next[j], p[j] = centre[j]+cos*offset+sin*s*p[j], cos*p[j]-sin*offset/s
		}
	}
}

// loadHead sets the head's u and force for a position. A path saves them in the position's V, after the centre's f.
// They are computed again if that f differs, as it does when another machine has rounded the approximation otherwise.
func (in *integrator) loadHead(at *Position) {
	if in.head == nil {
		return
	}
	if len(at.V) == 1+2*len(in.u) && at.V[0] == in.centre.F {
		copy(in.u, at.V[1:])
		copy(in.force, at.V[1+len(in.u):])
		return
	}
	in.applyJ(in.jx, floats.SubTo(in.firstX, at.X, in.centre.X))
	floats.SubTo(in.residual, at.D, in.centre.D)
	in.head.ProjectOne(in.fromX, in.jx)
	in.head.ProjectOne(in.force, in.residual)
	in.work.Products += 2
	for k, j := range in.headIndices {
		in.inHead[k] = (at.W[j] - in.centre.W[j]) * in.inverseGamma[j]
	}
	in.root.ProjectOne(in.u, in.inHead)
	floats.Add(in.u, in.fromX)
	floats.Add(in.force, in.fromX)
	floats.Add(in.force, in.centreForce)
}

// leapInHead moves the head along a path, and leaves Tz in inHead. fromNu is Mᵀ J ν.
func (in *integrator) leapInHead(path splitPath, fromNu []float64) {
	copy(in.firstU, in.u)
	for k, j := range in.headIndices {
		in.p[k] = in.momentum[j]
	}
	angle := 0.0
	completed := path.follow(in.u, in.p, in.force, func() bool {
		in.ev.Yield.Now()
		angle += path.size
		sin, cos := math.Sincos(angle)
		floats.AddScaledTo(in.z, in.u, -cos, in.firstU)
		floats.AddScaled(in.z, -sin, fromNu)
		in.weights, in.end.F = [3]float64{1, cos, sin}, 0
		in.head.Pass(in.end.X, in.z, in.force, in.residual, in.onRows)
		floats.Add(in.force, in.centreForce)
		in.work.Add(gradientWork)
		return !math.IsNaN(in.end.F) && !math.IsInf(in.end.F, 0)
	})
	if !completed {
		in.end.F = math.NaN()
	}
	in.end.V = append(append(append(in.end.V[:0], in.centre.F), in.u...), in.force...)
	scatter(in.momentum, in.p, in.headIndices)
	in.root.LiftOne(in.inHead, in.z)
}

// evaluateRows completes some rows of the end, whose X holds Mz, and sets their residual Δd + JΔx.
func (in *integrator) evaluateRows(top, bottom int) {
	x, d := in.end.X[top:bottom], in.end.D[top:bottom]
	linalg.MulAdd(linalg.AsRow(x), linalg.AsRow(in.weights[:]), in.rotationTerms.Slice(0, 3, top, bottom))
	in.end.F += in.ev.Evaluate(top, x, d)
	if in.head == nil {
		return
	}
	residual, h, linearTerm := in.residual[top:][:len(x)], in.curvature[top:][:len(x)], in.linearTerm[top:][:len(x)]
	if !in.ev.Model.Family.RowByRow { // J is then not diagonal, and the call covers all the rows
		in.applyJ(residual, x)
		floats.Add(residual, d)
		floats.Sub(residual, linearTerm)
		return
	}
	for i, v := range x {
		residual[i] = d[i] + h[i]*v - linearTerm[i]
	}
}
