package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// orbit follows a split path in the coordinates of a reference.
//
// While the tail is not kicked it only turns, so one product with U serves any number of leaps. With ν = Uₜ s pₜ at the
// start, and after a turn by φ in all,
//
//	z   = uₕ(φ) − uₕ(0) cos φ − Mᵀ J ν sin φ
//	Δwₕ = Δwₕ(0) cos φ + T z
//	Δx  = Δx(0) cos φ + ν sin φ + M z
type orbit struct {
	*reference
	ev *model.Evaluator
	// momentum has an element for each of w's. end has no E.
	momentum []float64
	end      Position
	work     Work

	// ellipse has the rows that weights adds up to x − Mz: the centre, Δx(0) and ν.
	ellipse    linalg.Dense
	firstX, nu []float64
	weights    [3]float64
	// These are as long as the head. fromX is Mᵀ J Δx.
	u, p, force, z, firstU, fromX, inHead []float64
	// These are as long as x, and the next as long as w.
	bentX, residual                []float64
	tailW, tailForce, inverseGamma []float64
	arguments                      [2][2][]float64
	// kicked makes the pushes of a path that kicks the tail.
	kicked *pusher
	onRows func(top, bottom int)
}

func newOrbit(ev *model.Evaluator, r *reference) *orbit {
	o := &orbit{reference: r, ev: ev, end: Position{Point: ev.NewPoint()}, ellipse: linalg.NewDense(3, ev.N)}
	copy(o.ellipse.Row(0), r.centre.X)
	o.firstX, o.nu, o.onRows = o.ellipse.Row(1), o.ellipse.Row(2), o.evaluateRows
	allocate := func(length int, vectors ...*[]float64) {
		for _, v := range vectors {
			*v = make([]float64, length)
		}
	}
	allocate(len(r.places), &o.u, &o.p, &o.force, &o.z, &o.firstU, &o.fromX, &o.inHead)
	allocate(ev.N, &o.bentX, &o.residual)
	allocate(len(ev.Gamma), &o.momentum, &o.tailW, &o.tailForce, &o.inverseGamma)
	for j, gamma := range ev.Gamma {
		o.inverseGamma[j] = 1 / gamma
	}
	o.kicked = o.newPusher(1)
	return o
}

// pairs takes each output followed by its input, and lists them for a product without allocating.
func (o *orbit) pairs(vectors ...[]float64) (outputs, inputs [][]float64) {
	for i, v := range vectors {
		o.arguments[i%2][i/2] = v
	}
	return o.arguments[0][:len(vectors)/2], o.arguments[1][:len(vectors)/2]
}

func (o *orbit) hasTail() bool { return len(o.places) < len(o.spread) }

// energy is ⟨p,p⟩/2 − log π, at the present momentum.
func (o *orbit) energy(at *model.Point) float64 {
	prior := floats.Dot(floats.MulTo(o.tailW, at.W, o.inverseGamma), at.W)
	return (floats.Dot(o.momentum, o.momentum)+prior)/2 - at.F
}

// follow kicks the head alone, given the push of the present momentum. It sets end, and moves momentum.
// A path that leaves the finite numbers ends there, with an F that is NaN.
func (o *orbit) follow(from *Position, path splitPath, push tailPush) {
	o.work = Work{}
	o.locate(from)
	o.turn(&from.Point, path, push)
}

// turn takes leaps in the head, from its present u and force, while the tail turns. from may be the orbit's own end.
func (o *orbit) turn(from *model.Point, path splitPath, push tailPush) {
	if o.hasTail() {
		o.work.Products += 1 + min(1, len(o.places)) // the push
	}
	clear(o.end.E)
	copy(o.nu, push.nu)
	floats.SubTo(o.firstX, from.X, o.centre.X)
	sin, cos := math.Sincos(float64(path.leaps) * path.size)
	if o.head == nil {
		o.weights, o.end.F = [3]float64{1, cos, sin}, 0
		clear(o.end.X)
		o.evaluateRows(0, o.ev.N)
		o.work.Evaluations++
	} else {
		o.leapInHead(path, push.inHead)
		for k, j := range o.places {
			o.end.W[j] = o.centre.W[j] + cos*(from.W[j]-o.centre.W[j]) + o.inHead[k]
		}
	}
	n := len(o.spread)
	w, centre, p, next := from.W[:n], o.centre.W[:n], o.momentum[:n], o.end.W[:n]
	for j, s := range o.spread {
		if s > 0 {
			offset := w[j] - centre[j]
			next[j], p[j] = centre[j]+cos*offset+sin*s*p[j], cos*p[j]-sin*offset/s
		}
	}
}

// locate finds the head's u and force at a position. A path leaves them in V, after the centre's f, which shows that
// they belong to this reference and not to another machine's.
func (o *orbit) locate(at *Position) {
	if o.head == nil {
		return
	}
	if len(at.V) == 1+2*len(o.u) && at.V[0] == o.centre.F {
		copy(o.u, at.V[1:])
		copy(o.force, at.V[1+len(o.u):])
		return
	}
	o.bend(o.bentX, floats.SubTo(o.firstX, at.X, o.centre.X))
	floats.SubTo(o.residual, at.D, o.centre.D)
	o.head.ApplyTransposed(o.pairs(o.fromX, o.bentX, o.force, o.residual))
	o.work.Products += 2
	for k, j := range o.places {
		o.inHead[k] = (at.W[j] - o.centre.W[j]) * o.inverseGamma[j]
	}
	o.root.ApplyTransposed(o.pairs(o.u, o.inHead))
	floats.Add(o.u, o.fromX)
	floats.Add(o.force, o.fromX)
	floats.Add(o.force, o.centreForce)
}

// leapInHead leaves Tz in inHead.
func (o *orbit) leapInHead(path splitPath, fromNu []float64) {
	copy(o.firstU, o.u)
	for k, j := range o.places {
		o.p[k] = o.momentum[j]
	}
	angle := 0.0
	completed := path.follow(o.u, o.p, o.force, func() bool {
		o.ev.Yield.Now()
		angle += path.size
		sin, cos := math.Sincos(angle)
		floats.AddScaledTo(o.z, o.u, -cos, o.firstU)
		floats.AddScaled(o.z, -sin, fromNu)
		o.weights, o.end.F = [3]float64{1, cos, sin}, 0
		o.head.Pass(o.end.X, o.z, o.force, o.residual, o.onRows)
		floats.Add(o.force, o.centreForce)
		o.work.Add(gradientWork)
		return !math.IsNaN(o.end.F) && !math.IsInf(o.end.F, 0)
	})
	if !completed {
		o.end.F = math.NaN()
	}
	o.end.V = append(append(append(o.end.V[:0], o.centre.F), o.u...), o.force...)
	scatter(o.momentum, o.p, o.places)
	o.root.Apply(o.pairs(o.inHead, o.z))
}

// evaluateRows completes some rows of the end, whose X holds Mz, and sets their residual Δd + JΔx.
func (o *orbit) evaluateRows(top, bottom int) {
	x, d := o.end.X[top:bottom], o.end.D[top:bottom]
	linalg.MulAdd(linalg.AsRow(x), linalg.AsRow(o.weights[:]), o.ellipse.Slice(0, 3, top, bottom))
	o.end.F += o.ev.Evaluate(top, x, d)
	if o.head == nil {
		return
	}
	residual, h, level := o.residual[top:][:len(x)], o.curvature[top:][:len(x)], o.level[top:][:len(x)]
	if !o.ev.Model.Family.RowByRow { // so J need not be diagonal, and these are all the rows
		o.bend(residual, x)
		floats.Add(residual, d)
		floats.Sub(residual, level)
		return
	}
	for i, v := range x {
		residual[i] = d[i] + h[i]*v - level[i]
	}
}
