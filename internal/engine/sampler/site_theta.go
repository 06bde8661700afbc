package sampler

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

const (
	// degreesOfFreedom are those of the Student t that proposeStudent leaves invariant.
	degreesOfFreedom = 5
	// mostThetaLeaps bounds a path in θ, each of whose leaps takes an inverse.
	mostThetaLeaps = 4
)

// usesThetaGradient says whether θ's proposal is the Hamiltonian one. The Student one is cheaper, but needs a good
// estimate of θ's covariance, and for more than a few elements burn-in too often leaves a poor one.
func usesThetaGradient(m *model.Model) bool {
	const long = 4
	return m.HasGradientByInput() && m.ThetaLength() >= long
}

// factorisationsOfZ is what Z costs at a new θ, with its gradient where that is used.
func (s *siteSampler) factorisationsOfZ() int {
	if usesThetaGradient(s.Model) {
		return 3
	}
	return 1
}

// thetaMove is a proposal for one block of θ, in that block's standardised coordinates z.
type thetaMove struct {
	*siteSampler
	w       *Walker
	field   int
	scaling thetaScaling
	// theta is all of the proposed θ.
	theta []float64
}

// moveTheta proposes one field's θ′ for the target p(θ) Z(θ), with the log ratio L₁. It then draws u given x, proposes
// x′ = x(u, θ′), and accepts both with
//
//	L = L₁ + R(x′) − R(x)
//
// It returns the probabilities of acceptance by L and by L₁. Where R is constant, x is left to be drawn afresh.
func (s *siteSampler) moveTheta(w *Walker, field int) (overall, marginal float64) {
	move := thetaMove{s, w, field, scalingOf(s.Model, &w.State, field), slices.Clone(w.Theta)}
	var logRatio float64
	if usesThetaGradient(s.Model) {
		logRatio = move.proposeHamiltonian()
	} else {
		logRatio = move.proposeStudent()
	}
	marginal = acceptance(logRatio)
	var accepted bool
	switch {
	case s.Quadratic():
		overall, accepted = marginal, w.Noise.Uniform() < marginal && move.factorisePrior()
	case !math.IsNaN(logRatio) && move.factorisePrior():
		w.Decide(&s.next, logRatio+move.transportX())
		overall, accepted = w.Report.Alpha, w.Report.Accepted
	}
	if accepted {
		copy(w.Theta, move.theta)
		s.adoptSpare(field)
	}
	return overall, marginal
}

// factorisePrior says whether C(θ′) has a factor.
func (m thetaMove) factorisePrior() bool {
	m.w.Report.Factorisations++
	_, ok := m.spare.factors.Prior()
	return ok
}

// transportX sets next to x(u, θ′), for a u drawn given x and θ, and returns the change in R.
func (m thetaMove) transportX() float64 {
	g, x, proposed := m.fields[m.field], m.FieldPart(m.w.X, m.field), m.FieldPart(m.next.X, m.field)
	copy(m.next.X, m.w.X)
	g.drawWhite(m.u, x, m.w.Noise)
	m.spare.fromWhite(proposed, m.u)
	m.evaluate(m.w, m.theta, &m.next.Point)
	return m.next.F - m.w.F - m.spare.logSites(proposed) + g.logSites(x)
}

// logTarget is log p(θ) + log Z(θ), for a θ and its Gaussian.
func (m thetaMove) logTarget(theta []float64, g *siteGaussian) float64 {
	return m.ThetaPrior.logDensity(m.scaling.block(theta)) + g.logZ
}

// setProposal puts the proposal, and the spare Gaussian, at z. It says whether that can be computed.
func (m thetaMove) setProposal(z []float64) bool {
	m.scaling.unstandardise(m.theta, z)
	m.w.Report.Factorisations += m.factorisationsOfZ()
	theta, sites := m.FieldTheta(m.theta, m.field), m.sitesAt(m.w, m.theta, m.field)
	// x(u, θ) is a difference of two terms of the prior's size. Beyond this limit, rounding would swamp it and the ratio.
	const mostVarianceOverNoise = 1e20
	if !m.Quadratic() && math.Exp(theta[len(theta)-1])*slices.Max(sites.precision) > mostVarianceOverNoise {
		return false
	}
	return m.spare.moveTo(theta, sites)
}

// proposeStudent is a Crank–Nicolson step that leaves a Student t invariant, with ν degrees of freedom in D dimensions.
// It returns L₁. At κ = 1 the direction of z′ is independent of z.
//
//	z′ = √(1 − κ) z + √(κ (ν + ‖z‖²)/χ²_{ν+D}) η
//	L₁ = log p(θ′)Z(θ′) − log p(θ)Z(θ) + (ν + D)/2 · log( (ν + ‖z′‖²)/(ν + ‖z‖²) )
func (m thetaMove) proposeStudent() float64 {
	z, variance := m.scaling.standardise(m.w.Theta), m.w.Vectors[kappa.Name][m.field]
	eta, chi := like(z), make([]float64, degreesOfFreedom+len(z))
	m.w.Noise.Normals(eta)
	m.w.Noise.Normals(chi)
	before := degreesOfFreedom + linalg.Dot(z, z)
	floats.Scale(math.Sqrt(1-variance), z)
	floats.AddScaled(z, math.Sqrt(variance*before/linalg.Dot(chi, chi)), eta)
	if !m.setProposal(z) {
		return math.NaN()
	}
	after := degreesOfFreedom + linalg.Dot(z, z)
	return m.logTarget(m.theta, m.spare) - m.logTarget(m.w.Theta, m.fields[m.field]) + float64(len(chi))/2*math.Log(after/before)
}

// proposeHamiltonian follows a split path through an angle whose sine is √κ, and returns L₁, the change in log p(θ)Z(θ) − ⟨p, p⟩/2.
func (m thetaMove) proposeHamiltonian() float64 {
	angle, longest := math.Asin(math.Sqrt(m.w.Vectors[kappa.Name][m.field])), m.w.Vectors[thetaLeaps][m.field]
	leaps := int(min(max(angle/longest+m.w.Noise.Uniform(), 1), mostThetaLeaps))
	path := splitPath{leaps, min(longest, angle) * (0.85 + 0.3*m.w.Noise.Uniform())}
	z := m.scaling.standardise(m.w.Theta)
	p := like(z)
	m.w.Noise.Normals(p)
	before := m.logTarget(m.w.Theta, m.fields[m.field]) - linalg.Dot(p, p)/2
	if !m.follow(path, z, p, m.w.Theta, m.fields[m.field]) {
		return math.NaN()
	}
	return m.logTarget(m.theta, m.spare) - linalg.Dot(p, p)/2 - before
}

// follow moves z and p along a path, from a θ and its Gaussian. The force is z + ∇(log p + log Z).
func (m thetaMove) follow(path splitPath, z, p, theta []float64, g *siteGaussian) (completed bool) {
	force := like(z)
	setForce := func(theta []float64, g *siteGaussian) {
		gradient := like(z)
		if m.Quadratic() {
			copy(gradient, g.gradient())
		} else { // another likelihood's parameters change R alone
			copy(gradient, g.gradient()[:m.ThetaLength()])
		}
		for j, v := range m.scaling.block(theta) {
			gradient[j] += m.ThetaPrior.gradient(j, v)
		}
		floats.AddTo(force, z, m.scaling.pullBack(gradient))
	}
	setForce(theta, g)
	return path.follow(z, p, force, func() bool {
		if !m.setProposal(z) {
			return false
		}
		setForce(m.theta, m.spare)
		return true
	})
}
