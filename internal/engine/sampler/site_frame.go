package sampler

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// The vectors that say where θ is, and the statistics that they are learnt from.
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

// thetaFrame standardises a block of θ, as centre + Sz. A block is a field's θ; the last goes on to the likelihood's
// parameters, where those are learnt.
type thetaFrame struct {
	// first is where the block begins in θ, and corner where its S begins among the roots.
	first, corner int
	centre        []float64
	root          linalg.Dense
}

// frameOf shares the state's memory.
func frameOf(m *model.Model, s *adapt.State, field int) thetaFrame {
	size := m.ThetaLength()
	f := thetaFrame{first: field * size, corner: field * size * size}
	f.centre = s.Vectors[thetaCentres][f.first:]
	if field < m.Fields-1 {
		f.centre = f.centre[:size]
	}
	f.root = f.square(s.Vectors[thetaRoots])
	return f
}

// block is the frame's part of a vector laid out like θ, and square its part of one laid out like the roots.
func (f thetaFrame) block(theta []float64) []float64 { return theta[f.first:][:len(f.centre)] }

func (f thetaFrame) square(all []float64) linalg.Dense {
	size := len(f.centre)
	return linalg.Dense{Rows: size, Cols: size, Stride: size, Data: all[f.corner:][:size*size]}
}

func (f thetaFrame) standardise(theta []float64) []float64 {
	z := floats.SubTo(like(f.centre), f.block(theta), f.centre)
	for i := range z {
		z[i] = (z[i] - linalg.Dot(z[:i], f.root.Row(i))) / f.root.Row(i)[i]
	}
	return z
}

// place sets the block of θ from z.
func (f thetaFrame) place(theta, z []float64) {
	for i, centre := range f.centre {
		f.block(theta)[i] = centre + linalg.Dot(z, f.root.Row(i))
	}
}

// pullBack turns a gradient in θ into one in z.
func (f thetaFrame) pullBack(gradient []float64) []float64 {
	pulled := like(gradient)
	for i, slope := range gradient {
		floats.AddScaled(pulled, slope, f.root.Row(i))
	}
	return pulled
}
