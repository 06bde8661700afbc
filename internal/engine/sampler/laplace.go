package sampler

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
)

// laplace is the Laplace approximation: a Gaussian at the posterior's mode, written as a map from standard normal
// coordinates u. With Δ for the offset from its centre, J = −H there, and the subscripts h and t for the head and the tail,
//
//	Δwₜ = s uₜ                        s = (1/γ + h̄)^−½
//	Δwₕ = T (uₕ − Tᵀ Uₕᵀ J Uₜ Δwₜ)     TTᵀ = (diag(1/γ) + Uₕᵀ J Uₕ)⁻¹
//
// The second line centres the head on its conditional mean given the tail, which leaves almost no force on the tail.
// The inverse map is
//
//	uₕ = Tᵀ Δwₕ/γ + Mᵀ J Δx            M = Uₕ T
//
// The force on the head is that at the centre, plus the remainder of f's gradient after its linear expansion there:
//
//	G = G₀ + Mᵀ (Δd + J Δx)
//
// It depends on the model alone, so it is a cache and no part of a chain.
type laplace struct {
	centre model.Point
	// applyJ multiplies a vector by J, whose diagonal is curvature. linearTerm is d + Jx at the centre.
	applyJ                func(dst, v []float64)
	curvature, linearTerm []float64
	// headIndices are those in w. tailSD is s in the tail, and 0 in the head.
	headIndices []int
	tailSD      []float64
	// head is M, root is T and centreForce is G₀. All are nil if the head is empty.
	head, root  *model.Map
	centreForce []float64
	// setUpWork is what it took to find, which each chain counts once.
	setUpWork Work
}

func newLaplace(ev *model.Evaluator) *laplace {
	mode := findMode(ev)
	g := &laplace{centre: mode.centre, applyJ: mode.applyJ, curvature: mode.curvature, linearTerm: like(mode.curvature), tailSD: like(ev.Gamma), setUpWork: mode.work}
	g.applyJ(g.linearTerm, g.centre.X)
	floats.Add(g.linearTerm, g.centre.D)
	g.buildHead(mode)
	for _, j := range g.headIndices {
		g.centreForce = append(g.centreForce, g.centre.E[j]-g.centre.W[j]/ev.Gamma[j])
	}
	if g.head != nil {
		mode.factor.SolveT(g.centreForce)
	}
	for j, precision := range mode.precision {
		g.tailSD[j] = 1 / math.Sqrt(precision)
	}
	for _, j := range g.headIndices {
		g.tailSD[j] = 0
	}
	return g
}

// buildHead uses single precision if the map and its inverse agree in that, and otherwise double. A path is reversible
// only if they agree, so failing both it leaves the head empty.
func (g *laplace) buildHead(mode *modeSearch) {
	const tolerance, gainsFromSingle = 1e-4, 4096
	if mode.perField == 0 {
		return
	}
	columns := linalg.NewDense(len(mode.head), len(mode.head))
	for k := range mode.head {
		mode.ev.Yield.Now()
		columns.Row(k)[k] = 1
		mode.factor.Solve(columns.Row(k)[:k+1])
	}
	g.setUpWork.Factorisations++
	singles := []bool{false}
	if m := mode.ev.Model; m.Tolerant && !m.Plain && m.N()*mode.perField >= gainsFromSingle {
		singles = []bool{true, false}
	}
	for _, single := range singles {
		g.headIndices, g.head, g.root = mode.head, mode.columns.Head(mode.perField, columns, single), mode.ev.NewMap(columns, single)
		if g.roundTripError(mode.ev) < tolerance {
			return
		}
	}
	g.headIndices, g.head, g.root = nil, nil, nil
}

// roundTripError takes one uₕ to w and x and back, and returns the root mean square of how far its elements have moved.
func (g *laplace) roundTripError(ev *model.Evaluator) float64 {
	source, u := random.New(0, "reference", 0), make([]float64, len(g.headIndices))
	source.Normals(u)
	w, x, fromX, back := like(u), like(g.centre.X), like(u), like(u)
	g.root.LiftOne(w, u)
	g.head.LiftOne(x, u)
	g.applyJ(x, x)
	g.head.ProjectOne(fromX, x)
	for k, j := range g.headIndices {
		w[k] /= ev.Gamma[j]
	}
	g.root.ProjectOne(back, w)
	floats.Add(back, fromX)
	floats.Sub(back, u)
	return math.Sqrt(floats.Dot(back, back) / float64(len(u)))
}
