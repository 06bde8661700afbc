package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// slopeStep is half the width of the central differences in log ℓ². With them a kernel needs no derivative, and a
// Metropolis–Hastings ratio is exact for any drift.
const slopeStep = 1e-4

// stretched returns the covariance with some of its log ℓ², those from first up to end, moved by the same amount.
func (f *Factors) stretched(first, end int, by float64) Covariance {
	theta := slices.Clone(f.theta)
	floats.AddConst(by, theta[first:end])
	return f.model.covarianceAt(theta)
}

// Gradient is that of log N(z | 0, K) in θ: (bᵀCⱼb − tr K⁻¹Cⱼ)/2, with b = K⁻¹z and Cⱼ = ∂C/∂θⱼ. Both must have succeeded.
func (f *Factors) Gradient(z []float64) []float64 {
	b := slices.Clone(z)
	f.k.SolveT(b)
	f.k.Solve(b)
	var inverse linalg.Dense
	if f.traces == nil {
		inverse, f.traces = f.k.Inverse(), make([]float64, len(f.theta))
	}
	n, variance, gradient := len(z), len(f.theta)-1, make([]float64, len(f.theta))
	// add takes row i of Cⱼ, from the diagonal on.
	add := func(j, i int, slope []float64) {
		slope[0] /= 2 // the triangle counts twice, and the diagonal once
		gradient[j] += b[i] * floats.Dot(slope, b[i:])
		if inverse.Rows > 0 {
			f.traces[j] += 2 * floats.Dot(slope, inverse.Row(i)[i:])
		}
	}
	above, below, middle := make([]float64, n), make([]float64, n), make([]float64, n)
	for j := range variance {
		longer, shorter := f.stretched(j, j+1, slopeStep), f.stretched(j, j+1, -slopeStep)
		for i := range n {
			f.row(above[i:], i, longer)
			f.row(below[i:], i, shorter)
			if j == 0 {
				floats.Scale(0.5, floats.AddTo(middle[i:], above[i:], below[i:]))
				add(variance, i, middle[i:])
			}
			floats.Scale(0.5/slopeStep, floats.SubTo(above[i:], above[i:], below[i:]))
			add(j, i, above[i:])
		}
	}
	return floats.AddScaledTo(gradient, gradient, -0.5, f.traces)
}
