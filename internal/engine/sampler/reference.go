package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

// reference is a Gaussian near the posterior, written as a map from standard normal coordinates u. With Δ for the
// distance from the centre, J = −H there, and the subscripts h and t for the head and the tail,
//
//	Δwₜ = s uₜ                        s = (1/γ + h̄)^−½
//	Δwₕ = T (uₕ − Tᵀ Uₕᵀ J Uₜ Δwₜ)     TTᵀ = (diag(1/γ) + Uₕᵀ J Uₕ)⁻¹
//
// The head follows the tail as it does under the Hessian, which leaves next to no force on the tail. Conversely,
//
//	uₕ = Tᵀ Δwₕ/γ + Mᵀ J Δx            M = Uₕ T
//
// The force on the head is that at the centre, and what f's gradient has beyond its expansion there:
//
//	G = G₀ + Mᵀ (Δd + J Δx)
//
// It depends on the model alone, so it is a cache and no part of a chain.
type reference struct {
	centre model.Point
	// bend applies J, whose diagonal is curvature. level is d + Jx at the centre.
	bend             func(dst, v []float64)
	curvature, level []float64
	// places are the head's in w. spread is s in the tail, and 0 in the head.
	places []int
	spread []float64
	// head is M, root is T and centreForce is G₀. All are nil if the head is empty.
	head        *model.Head
	root        *model.Map
	centreForce []float64
	// findingWork is what it took to find.
	findingWork Work
}

func newReference(ev *model.Evaluator) *reference {
	l := findMode(ev)
	r := &reference{centre: l.centre, bend: l.bend, curvature: l.curvature, level: like(l.curvature), spread: like(ev.Gamma), findingWork: l.work}
	r.bend(r.level, r.centre.X)
	floats.Add(r.level, r.centre.D)
	r.takeHead(l)
	for _, j := range r.places {
		r.centreForce = append(r.centreForce, r.centre.E[j]-r.centre.W[j]/ev.Gamma[j])
	}
	if r.head != nil {
		l.factor.SolveT(r.centreForce)
	}
	for j, precision := range l.precision {
		r.spread[j] = 1 / math.Sqrt(precision)
	}
	for _, j := range r.places {
		r.spread[j] = 0
	}
	return r
}

// takeHead uses the cheapest precision in which the map and its converse agree, since a path can be retraced only if they do.
// If they agree in none, it leaves the head empty.
func (r *reference) takeHead(l *laplace) {
	const tolerance, gainsFromSingle = 1e-4, 4096
	if l.perField == 0 {
		return
	}
	columns := linalg.NewDense(len(l.head), len(l.head))
	for k := range l.head {
		l.ev.Yield.Now()
		columns.Row(k)[k] = 1
		l.factor.Solve(columns.Row(k)[:k+1])
	}
	r.findingWork.Factorisations++
	singles := []bool{false}
	if m := l.ev.Model; m.Tolerant && !m.Plain && m.N()*l.perField >= gainsFromSingle {
		singles = []bool{true, false}
	}
	for _, single := range singles {
		r.places, r.head, r.root = l.head, l.columns.Head(l.perField, columns, single), l.ev.NewMap(columns, single)
		if r.roundTripError(l.ev) < tolerance {
			return
		}
	}
	r.places, r.head, r.root = nil, nil, nil
}

// roundTripError takes one uₕ to w and x and back, and returns the root mean square of how far its elements have moved.
func (r *reference) roundTripError(ev *model.Evaluator) float64 {
	source, u := random.New(0, "reference", 0), make([]float64, len(r.places))
	source.Normals(u)
	w, x, pull, back := like(u), like(r.centre.X), like(u), like(u)
	r.root.Apply([][]float64{w}, [][]float64{u})
	r.head.Apply([][]float64{x}, [][]float64{u})
	r.bend(x, x)
	r.head.ApplyTransposed([][]float64{pull}, [][]float64{x})
	for k, j := range r.places {
		w[k] /= ev.Gamma[j]
	}
	r.root.ApplyTransposed([][]float64{back}, [][]float64{w})
	floats.Add(back, pull)
	floats.Sub(back, u)
	return math.Sqrt(floats.Dot(back, back) / float64(len(u)))
}
