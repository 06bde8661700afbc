package sampler

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// The names of the vectors that tune θ's proposal, and of the statistics that they are learnt from.
const (
	// thetaCentres has the mean of θ, and thetaRoots each block's lower triangular root of its covariance, end to end.
	thetaCentres, thetaRoots = "theta_centres", "theta_roots"
	// thetaSums and thetaProducts are laid out like those, and add up the window's θ about the centres.
	thetaSums, thetaProducts = "theta_sums", "theta_products"
	// thetaMoves adds up each field's probabilities of acceptance over the window.
	thetaMoves = "theta_moves"
	// thetaLeaps has each field's size of leap in θ, and leapTuners its tuner.
	thetaLeaps, leapTuners = "theta_leaps", "theta_leap_tuners"
	// thetaValues reports θ, and marginalAlpha each field's probability of acceptance for p(θ) Z(θ) alone.
	thetaValues, marginalAlpha = "theta", "marginal_alpha"
)

// thetaScaling standardises a block of θ as centre + Sz, where SSᵀ estimates its posterior covariance. A block is one
// field's θ. The last block also has the likelihood's parameters, where those are learnt.
type thetaScaling struct {
	// first is where the block begins in θ, and firstRoot where its S begins among the roots.
	first, firstRoot int
	centre           []float64
	root             linalg.Dense
}

// scalingOf shares the state's memory.
func scalingOf(m *model.Model, s *adapt.State, field int) thetaScaling {
	size := m.ThetaLength()
	c := thetaScaling{first: field * size, firstRoot: field * size * size}
	c.centre = s.Vectors[thetaCentres][c.first:]
	if field < m.Fields-1 {
		c.centre = c.centre[:size]
	}
	c.root = c.square(s.Vectors[thetaRoots])
	return c
}

// block is the scaling's part of a vector laid out like θ, and square its part of one laid out like the roots.
func (c thetaScaling) block(theta []float64) []float64 { return theta[c.first:][:len(c.centre)] }

func (c thetaScaling) square(all []float64) linalg.Dense {
	size := len(c.centre)
	return linalg.Dense{Rows: size, Cols: size, Stride: size, Data: all[c.firstRoot:][:size*size]}
}

func (c thetaScaling) standardise(theta []float64) []float64 {
	z := floats.SubTo(like(c.centre), c.block(theta), c.centre)
	for i := range z {
		z[i] = (z[i] - linalg.Dot(z[:i], c.root.Row(i))) / c.root.Row(i)[i]
	}
	return z
}

// unstandardise sets the block of θ from z.
func (c thetaScaling) unstandardise(theta, z []float64) {
	for i, centre := range c.centre {
		c.block(theta)[i] = centre + linalg.Dot(z, c.root.Row(i))
	}
}

// pullBack turns a gradient in θ into one in z.
func (c thetaScaling) pullBack(gradient []float64) []float64 {
	pulled := like(gradient)
	for i, slope := range gradient {
		floats.AddScaled(pulled, slope, c.root.Row(i))
	}
	return pulled
}
