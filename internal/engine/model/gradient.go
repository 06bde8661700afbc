package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// differenceStep is half the width of the central differences in log ℓ². With them a kernel needs no derivative, and a
// Metropolis–Hastings ratio is exact for any drift.
const differenceStep = 1e-4

// movedTerm returns the learnable term with one log ℓ² moved.
func (f *Factors) movedTerm(j int, by float64) Term {
	theta := slices.Clone(f.theta)
	theta[j] += by
	return f.model.termAt(theta)
}

// Gradient is that of log N(z | 0, K) in θ: (bᵀCⱼb − tr K⁻¹Cⱼ)/2, with b = K⁻¹z and Cⱼ = ∂C/∂θⱼ. Both must have succeeded.
func (f *Factors) Gradient(z []float64) []float64 {
	b := slices.Clone(z)
	f.k.SolveBoth(b)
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
		longer, shorter := f.movedTerm(j, differenceStep), f.movedTerm(j, -differenceStep)
		for i := range n {
			f.row(above[i:], i, longer)
			f.row(below[i:], i, shorter)
			if j == 0 {
				floats.Scale(0.5, floats.AddTo(middle[i:], above[i:], below[i:]))
				add(variance, i, middle[i:])
			}
			floats.Scale(0.5/differenceStep, floats.SubTo(above[i:], above[i:], below[i:]))
			add(j, i, above[i:])
		}
	}
	return floats.AddScaledTo(gradient, gradient, -0.5, f.traces)
}

// HasGradientByInput says whether Factors.GradientByInput serves the model: its kernel goes by distance, with a lengthscale for each input.
func (m *Model) HasGradientByInput() bool {
	t := m.Covariance.Learnable()
	return t.euclidean() && t.Lengthscales != nil
}

// GradientByInput is Gradient at the cost of one inverse, however many inputs there are. It takes b = K⁻¹z, and has a last
// element for the logarithm of a factor on the noise. K must have its factor. With M = bbᵀ − K⁻¹, and aᵢ the scaled inputs,
//
//	∂/∂log ℓ²ₖ = Σ_{i<j} Tᵢⱼ (aᵢₖ − aⱼₖ)²,  Tᵢⱼ = −Mᵢⱼ ∂Cᵢⱼ/∂‖aᵢ − aⱼ‖²
//	∂/∂log σ²ₓ = Σᵢⱼ Mᵢⱼ Cᵢⱼ / 2,  ∂/∂log noise = Σᵢ Mᵢᵢ noiseᵢ / 2
func (f *Factors) GradientByInput(b []float64) []float64 {
	// Points closer than this add nothing that a central difference can see.
	const nearest = 1e-12
	n, inputs, term := len(b), f.model.Inputs.Cols, f.model.termAt(f.theta)
	f.scaleFor(term)
	inverse, columns, slopes := f.k.Inverse(), f.scaled.columns, make([]float64, inputs+2)
	space, totals, reached := linalg.NewDense(4, n), make([]float64, n), make([]float64, inputs)
	for i := range n {
		f.yield.Every(rowsBetweenYields, i)
		squared, nearer, further, t := space.Row(0)[i:], space.Row(1)[i:], space.Row(2)[i:], space.Row(3)[i:]
		f.scaled.distancesFrom(squared, i)
		term.Kernel.ofDistance(floats.ScaleTo(nearer, 1-differenceStep, squared))
		term.Kernel.ofDistance(floats.ScaleTo(further, 1+differenceStep, squared))
		floats.AddScaledTo(t, inverse.Row(i)[i:], -b[i], b[i:])
		floats.Scale(-1, t)
		slopes[inputs] += term.Variance * (floats.Dot(t, nearer) + floats.Dot(t, further) - t[0]) / 2
		slopes[inputs+1] += t[0] * f.noise[i] / 2
		for j, s := range squared {
			t[j] *= term.Variance * (nearer[j] - further[j]) / (2 * differenceStep * max(s, nearest))
		}
		// The square is multiplied out: each aᵢₖ² goes with the total of T's row and column i, at the end.
		floats.Add(totals[i:], t)
		totals[i] += floats.Sum(t)
		linalg.Dots(linalg.AsRow(reached), linalg.AsRow(t), columns.Slice(0, inputs, i, n))
		for k, sum := range reached {
			slopes[k] -= 2 * columns.Row(k)[i] * sum
		}
	}
	for k := range inputs {
		for i, a := range columns.Row(k) {
			slopes[k] += a * a * totals[i]
		}
	}
	return slopes
}
