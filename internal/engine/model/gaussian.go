package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/random"
)

// Noise is the Gaussian family's parameter, and the square of Student's scale.
var Noise = Parameter{
	Name: "noise", Title: "noise variance", Help: "A Gaussian likelihood's noise variance, or the square of student's scale.", Placeholder: "VARIANCE",
	Symbol: "σ²", Default: 1, Residual: true,
}

var gaussianFamily = Family{
	Name: "gaussian", Title: "Gaussian", Response: Measurements, Default: true, Scale: "mean response", Parameters: []Parameter{Noise}, RowByRow: true,
	Seen: "through Gaussian noise", Formula: "yᵢ ~ N(xᵢ, σ²)",
	New: func(o Observations) Likelihood {
		centred, noise := slices.Clone(o.Y), Noise.Of(o)
		floats.AddConst(-o.Mean, centred)
		return &gaussian{y: centred, precision: 1 / noise, constant: -float64(len(o.Y)) / 2 * math.Log(2*math.Pi*noise)}
	},
	Expect: func(Observations, [][]float64) {},
	Law:    func(o Observations) Law { return normalLaw{math.Sqrt(Noise.Of(o))} },
}

type normalLaw struct{ sd float64 }

func (l normalLaw) LogDensity(y, latent, _ float64) float64 {
	return distuv.Normal{Mu: latent, Sigma: l.sd}.LogProb(y)
}

func (l normalLaw) Draw(latent, _ float64, source *random.Source) float64 {
	var eta [1]float64
	source.Normals(eta[:])
	return latent + l.sd*eta[0]
}

// gaussian is f = constant − precision·|y − x|²/2.
type gaussian struct {
	y                   []float64
	precision, constant float64
}

func (g *gaussian) Evaluate(first int, x, d []float64) float64 {
	y, d, squares := g.y[first:][:len(x)], d[:len(x)], 0.0
	for i, v := range x {
		residual := y[i] - v
		d[i] = g.precision * residual
		squares += residual * residual
	}
	f := -g.precision * squares / 2
	if first == 0 {
		f += g.constant
	}
	return f
}

func (g *gaussian) Curvature(h, _ []float64) {
	for i := range h {
		h[i] = g.precision
	}
}

func (g *gaussian) PriorCurvature(float64) float64 { return g.precision }

// rotated is the same likelihood as a function of w. Spherical noise looks the same in any orthonormal basis,
// and what the basis cannot reach only adds a constant.
func (g *gaussian) rotated(prior *Prior) *gaussian {
	products := prior.basis.newProducts(nil)
	projected, reached := make([]float64, len(prior.Gamma)), make([]float64, len(g.y))
	products.project([][]float64{projected}, [][]float64{g.y})
	products.lift([][]float64{reached}, [][]float64{projected})
	return &gaussian{y: projected, precision: g.precision, constant: g.Evaluate(0, reached, reached)}
}

// ExactSites writes a Quadratic f as ⟨b, x⟩ − ⟨W, x²⟩/2 and a constant, with the noise that a sampler's θ may hold.
func (m *Model) ExactSites(theta []float64) (shift, precision []float64) {
	g := m.LikelihoodAt(theta).(*gaussian)
	return floats.ScaleTo(make([]float64, len(g.y)), g.precision, g.y), slices.Repeat([]float64{g.precision}, len(g.y))
}

// HasClosedForm says whether ExactMarginal knows the posterior.
func (m *Model) HasClosedForm() bool { return m.rotated != nil }

// ExactMarginal is the posterior mean and sd of xᵢ, prior mean included, where they have a closed form. In a
// regression each element of w is independent, with variance t = γσ²/(γ+σ²) and mean t·Uᵀy/σ².
func (m *Model) ExactMarginal(i int) (mean, sd float64, known bool) {
	if m.rotated == nil {
		return 0, 0, false
	}
	variance := 0.0
	for k, u := range m.Row(i) {
		along, t := m.ExactDirection(k)
		mean += u * along
		variance += u * u * t
	}
	return m.Observations.Mean + mean, math.Sqrt(variance), true
}

// ExactDirection is the posterior mean and variance of an element of w. The model must have a closed form.
func (m *Model) ExactDirection(k int) (mean, variance float64) {
	g := m.rotated
	variance = m.Gamma[k] / (1 + m.Gamma[k]*g.precision)
	return variance * g.precision * g.y[k], variance
}
