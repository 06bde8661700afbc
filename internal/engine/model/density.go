package model

import (
	"math"

	"gradlab/internal/linalg"
)

// Density is a log density of two numbers, up to a constant.
type Density interface {
	Gradient(a, b float64) (value float64, gradient [2]float64)
	Hessian(a, b float64) [2][2]float64
}

// OfDensity returns the model whose posterior is a density: w = x, γ = 1, and f = log density + Σw²/2.
// typical is a point of its mass, and width is about how far that mass spreads along each axis.
// Its Lambda is 0, since with one γ for both directions any other would only rescale δ.
func OfDensity(d Density, typical, width [2]float64) *Model {
	prior := &Prior{N: 2, Gamma: []float64{1, 1}, Structure: "dense", basis: unitBasis{}}
	return &Model{
		Problem: Problem{Inputs: linalg.NewDense(2, 1), Unit: 1, Plain: true},
		Prior:   prior, Gamma: prior.Gamma, Fields: 1, Likelihood: overPrior{d, width}, NearMode: typical[:],
	}
}

// unitBasis is U = I. Its products are of its own type, since identity's would stand for a rotated, diagonal Hessian.
type unitBasis struct{ identity }

func (b unitBasis) newProducts(linalg.Yield) products { return b }

func (unitBasis) row(dst []float64, i int, weight float64) {
	clear(dst)
	dst[i] = weight
}

func (unitBasis) bytes() int { return 0 }

// overPrior is a density divided by the standard normal one. It is coupled, and not log-concave.
type overPrior struct {
	density Density
	width   [2]float64
}

var _ interface {
	coupled
	reweighted
} = overPrior{}

// finite takes a derivative that does not exist as 0. A sampler stays exact with any force that depends on x alone.
func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}

// Evaluate gives no mass to a point whose log density is not finite.
func (o overPrior) Evaluate(_ int, x, d []float64) float64 {
	value, gradient := o.density.Gradient(x[0], x[1])
	f := value + (x[0]*x[0]+x[1]*x[1])/2
	if !(math.Abs(f) < math.Inf(1)) {
		f, gradient = math.Inf(-1), [2]float64{}
	}
	d[0], d[1] = finite(gradient[0])+x[0], finite(gradient[1])+x[1]
	return f
}

func (o overPrior) Curvature(h, x []float64) {
	hessian := o.density.Hessian(x[0], x[1])
	h[0], h[1] = -finite(hessian[0][0])-1, -finite(hessian[1][1])-1
}

func (overPrior) PriorCurvature(float64) float64 { return 0 }

// hessianProduct adds a little curvature, so that along a flat ridge an approximation is no wider than the mass.
func (o overPrior) hessianProduct(x []float64) func(dst, v []float64) {
	var diagonal [2]float64
	o.Curvature(diagonal[:], x)
	for i, width := range o.width {
		diagonal[i] += 1 / (width * width)
	}
	cross := -finite(o.density.Hessian(x[0], x[1])[0][1])
	return func(dst, v []float64) { dst[0], dst[1] = diagonal[0]*v[0]+cross*v[1], cross*v[0]+diagonal[1]*v[1] }
}

func (overPrior) LogConcave() bool { return false }

// WorkingWeights are never small, since the prior here says nothing of the posterior in either direction.
func (o overPrior) WorkingWeights(h, x []float64) {
	o.Curvature(h, x)
	h[0], h[1] = max(h[0], 1), max(h[1], 1)
}
