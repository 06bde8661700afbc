package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// sites approximate the likelihood, with a factor exp(bᵢxᵢ − Wᵢxᵢ²/2) for each element of x. Each is like
// an observation b/W of xᵢ, with noise variance 1/W.
type sites struct{ shift, precision []float64 }

// siteGaussian is one field's posterior if its sites were its likelihood: N(m, Σ), where
//
//	K = C(θ) + diag(1/W),  Σ = (C⁻¹ + W)⁻¹ = W⁻¹ − W⁻¹K⁻¹W⁻¹,  m = Σb,  Z(θ) = N(b/W | 0, K)
//
// It is a cache, and computes each part when that is first needed.
type siteGaussian struct {
	factors *model.Factors
	theta   model.Theta
	sites
	// noise is 1/W, and noiseSD its root.
	noise, noiseSD []float64
	// logSitesAtZero is log N(b/W | 0, 1/W), without its constant.
	logSitesAtZero float64

	// k is nil if K has no factor. Otherwise weights is K⁻¹(b/W), which is also C⁻¹m.
	k             *linalg.Cholesky
	logZ          float64
	mean, weights []float64
	// logZGradient is ∂log Z/∂θ, once known.
	logZGradient []float64
	scratch      []float64
}

func newSiteGaussian(factors *model.Factors, n int) *siteGaussian {
	vector := func() []float64 { return make([]float64, n) }
	return &siteGaussian{factors: factors, noise: vector(), noiseSD: vector(), mean: vector(), weights: vector(), scratch: vector()}
}

// moveTo takes a θ and sites, and says whether K has a factor there. Nothing else may be called if it has none.
func (g *siteGaussian) moveTo(theta model.Theta, s sites) bool {
	if slices.Equal(theta, g.theta) && slices.Equal(s.shift, g.shift) && slices.Equal(s.precision, g.precision) {
		return g.k != nil
	}
	g.theta, g.shift, g.precision = append(g.theta[:0], theta...), append(g.shift[:0], s.shift...), append(g.precision[:0], s.precision...)
	g.logSitesAtZero = 0
	for i, precision := range s.precision {
		g.noise[i], g.noiseSD[i] = 1/precision, math.Sqrt(1/precision)
		g.logSitesAtZero += (math.Log(precision) - s.shift[i]*s.shift[i]/precision) / 2
	}
	g.k, g.logZGradient = nil, nil
	k, ok := g.factors.AtEach(theta, g.noise).Marginal()
	if !ok {
		return false
	}
	k.SolveT(floats.MulTo(g.weights, g.shift, g.noise))
	g.k, g.logZ = k, -linalg.Dot(g.weights, g.weights)/2-k.HalfLogDet()
	k.Solve(g.weights)
	floats.Mul(floats.SubTo(g.mean, g.shift, g.weights), g.noise)
	return true
}

// logSites is log N(b/W | x, 1/W): its value at 0, plus ⟨b, x⟩ − ⟨W, x²⟩/2.
func (g *siteGaussian) logSites(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += v * (g.shift[i] - g.precision[i]*v/2)
	}
	return g.logSitesAtZero + sum
}

// gradient is that of log Z in the field's θ, and then in the logarithm of a factor on 1/W, with b/W held.
func (g *siteGaussian) gradient() []float64 {
	if g.logZGradient == nil {
		g.logZGradient = g.factors.GradientByInput(g.weights)
	}
	return g.logZGradient
}

// addGain multiplies q by the Kalman gain, CK⁻¹q = q − (K⁻¹q)/W, and adds that to dst. It overwrites q.
func (g *siteGaussian) addGain(dst, q []float64) {
	floats.Add(dst, q)
	g.k.SolveBoth(q)
	floats.Mul(q, g.noise)
	floats.Sub(dst, q)
}

// covarianceTimes sets dst to Σv = CK⁻¹(v/W).
func (g *siteGaussian) covarianceTimes(dst, v []float64) {
	clear(dst)
	g.addGain(dst, floats.MulTo(g.scratch, v, g.noise))
}

// whiteNoise is u = (ξ, ζ), which is standard normal where x is N(m, Σ).
type whiteNoise struct{ xi, zeta []float64 }

func (u whiteNoise) draw(noise Noise) {
	noise.Normals(u.xi)
	noise.Normals(u.zeta)
}

// deviation sets dst to x(u, θ) − m. It needs C to have a factor L.
//
//	x(u, θ) = m + x₀ − CK⁻¹(x₀ + ζ/√W),  x₀ = Lξ
func (g *siteGaussian) deviation(dst []float64, u whiteNoise) {
	c, _ := g.factors.Prior()
	c.MulT(dst, u.xi)
	for i, prior := range dst {
		g.scratch[i] = -prior - u.zeta[i]*g.noiseSD[i]
	}
	g.addGain(dst, g.scratch)
}

// fromWhite sets x to x(u, θ).
func (g *siteGaussian) fromWhite(x []float64, u whiteNoise) {
	g.deviation(x, u)
	floats.Add(x, g.mean)
}

// drawWhite draws u given that x(u, θ) = x. It takes a fresh u, and adds (L⁻¹r, −√W r) for the residual r = x − x(u, θ).
func (g *siteGaussian) drawWhite(u whiteNoise, x []float64, noise Noise) {
	u.draw(noise)
	r := like(x)
	g.fromWhite(r, u)
	floats.SubTo(r, x, r)
	for i, residual := range r {
		u.zeta[i] -= residual / g.noiseSD[i]
	}
	c, _ := g.factors.Prior()
	c.SolveT(r)
	floats.Add(u.xi, r)
}
