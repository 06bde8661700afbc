package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
)

// orbit follows a split path in the coordinates of a reference.
//
// While the tail is not kicked it only turns, so one product with U serves any number of leaps. With ν = Uₜ s pₜ at the
// start, and after a turn by φ in all,
//
//	z   = uₕ(φ) − uₕ(0) cos φ − Tᵀ Uₕᵀ J ν sin φ
//	Δwₕ = Δwₕ(0) cos φ + T z
//	Δx  = Δx(0) cos φ + ν sin φ + Uₕ T z
//
// and the force on the head is G = Tᵀ (eₕ − wₕ/γ) + uₕ.
type orbit struct {
	*reference
	ev *model.Evaluator
	// momentum has an element for each of w's. end has E in the head alone.
	momentum []float64
	end      Position
	work     Work

	// These are as long as the head. Those that begin with first are at the start, and a pull is what Tᵀ is applied to.
	u, p, force, z, firstU, firstW, fromNu []float64
	pullOfX, pullOfNu, slope               []float64
	inHead                                 model.Point
	// These are as long as x, and the next as long as w.
	firstX, nu, base, bentX, bentNu []float64
	tailW, tailForce                []float64
	arguments                       [2][3][]float64
}

func newOrbit(ev *model.Evaluator, r *reference) *orbit {
	o := &orbit{reference: r, ev: ev, end: Position{Point: ev.NewPoint()}}
	allocate := func(length int, vectors ...*[]float64) {
		for _, v := range vectors {
			*v = make([]float64, length)
		}
	}
	allocate(len(r.places), &o.u, &o.p, &o.force, &o.z, &o.firstU, &o.firstW, &o.fromNu, &o.pullOfX, &o.pullOfNu, &o.slope, &o.inHead.W, &o.inHead.E)
	allocate(ev.N, &o.firstX, &o.nu, &o.base, &o.bentX, &o.bentNu)
	allocate(len(ev.Gamma), &o.momentum, &o.tailW, &o.tailForce)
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

// follow sets end, and moves momentum. A path that leaves the finite numbers ends there, with an F that is NaN.
func (o *orbit) follow(from *model.Point, path splitPath, kicksTail bool) {
	o.work = Work{}
	if !kicksTail || !o.hasTail() {
		o.turn(from, path)
		return
	}
	halfKick := math.Tan(path.size / 2)
	o.findTailForce(from)
	for range path.leaps {
		floats.AddScaled(o.momentum, halfKick, o.tailForce)
		o.turn(from, splitPath{leaps: 1, size: path.size})
		if math.IsNaN(o.end.F) {
			return
		}
		from = &o.end.Point
		o.findTailForce(from)
		floats.AddScaled(o.momentum, halfKick, o.tailForce)
	}
}

// turn takes leaps in the head while the tail turns. from may be the orbit's own end.
func (o *orbit) turn(from *model.Point, path splitPath) {
	floats.SubTo(o.firstX, from.X, o.centre.X)
	if o.hasTail() {
		o.ev.Lift(o.pairs(o.nu, floats.MulTo(o.tailW, o.spread, o.momentum)))
		o.work.Products++
	}
	sin, cos := math.Sincos(float64(path.leaps) * path.size)
	if o.head == nil {
		o.turnX(o.end.X, cos, sin)
		o.end.F = o.ev.Evaluate(0, o.end.X, o.end.D)
		o.work.Evaluations++
	} else {
		o.leapInHead(from, path)
	}
	n := len(o.spread)
	w, centre, p, nextW, nextE := from.W[:n], o.centre.W[:n], o.momentum[:n], o.end.W[:n], o.end.E[:n]
	for j, s := range o.spread {
		if s > 0 {
			offset := w[j] - centre[j]
			nextW[j], p[j], nextE[j] = centre[j]+cos*offset+sin*s*p[j], cos*p[j]-sin*offset/s, 0
		}
	}
}

func (o *orbit) turnX(dst []float64, cos, sin float64) {
	floats.AddScaledTo(dst, o.centre.X, cos, o.firstX)
	floats.AddScaled(dst, sin, o.nu)
}

// findSlope is the gradient of log π in the head.
func (o *orbit) findSlope(at *model.Point) {
	for k, j := range o.places {
		o.slope[k] = at.E[j] - at.W[j]/o.ev.Gamma[j]
	}
}

func (o *orbit) leapInHead(from *model.Point, path splitPath) {
	o.bend(o.bentX, o.firstX)
	o.bend(o.bentNu, o.nu)
	o.head.ApplyTransposed(o.pairs(o.pullOfX, o.bentX, o.pullOfNu, o.bentNu))
	o.work.Products += 2
	for k, j := range o.places {
		o.firstW[k], o.p[k] = from.W[j]-o.centre.W[j], o.momentum[j]
		o.pullOfX[k] += o.firstW[k] / o.ev.Gamma[j]
	}
	o.findSlope(from)
	o.root.ApplyTransposed(o.pairs(o.firstU, o.pullOfX, o.fromNu, o.pullOfNu, o.force, o.slope))
	copy(o.u, o.firstU)
	floats.Add(o.force, o.u)

	angle := 0.0
	completed := path.follow(o.u, o.p, o.force, func() bool {
		angle += path.size
		return o.evaluateAt(angle)
	})
	if !completed {
		o.end.F = math.NaN()
	}
	scatter(o.momentum, o.p, o.places)
}

// evaluateAt sets the end and the force, for the head's present u.
func (o *orbit) evaluateAt(angle float64) (finite bool) {
	o.ev.Yield.Now()
	sin, cos := math.Sincos(angle)
	floats.AddScaledTo(o.z, o.u, -cos, o.firstU)
	floats.AddScaled(o.z, -sin, o.fromNu)
	o.root.Apply(o.pairs(o.inHead.W, o.z))
	o.turnX(o.base, cos, sin)
	o.inHead.X, o.inHead.D = o.end.X, o.end.D
	o.head.Gradient(&o.inHead, o.base)
	o.work.Add(gradientWork)

	o.end.F = o.inHead.F
	for k, j := range o.places {
		o.end.W[j], o.end.E[j] = o.centre.W[j]+cos*o.firstW[k]+o.inHead.W[k], o.inHead.E[k]
	}
	o.findSlope(&o.end.Point)
	o.root.ApplyTransposed(o.pairs(o.force, o.slope))
	floats.Add(o.force, o.u)
	return !math.IsNaN(o.end.F) && !math.IsInf(o.end.F, 0)
}

// findTailForce allows for the head's following the tail:
//
//	Gₜ = s (Uₜᵀ (d − J Uₕ TTᵀ (eₕ − wₕ/γ)) − wₜ/γ) + uₜ
func (o *orbit) findTailForce(at *model.Point) {
	o.ev.Yield.Now()
	d := at.D
	if o.head != nil {
		o.findSlope(at)
		o.root.ApplyTransposed(o.pairs(o.z, o.slope))
		o.root.Apply(o.pairs(o.slope, o.z))
		o.head.Apply(o.pairs(o.base, o.slope))
		o.bend(o.bentX, o.base)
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
