package model

import (
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// thetaJitter, in the units of x², gives a smooth prior a Cholesky factor.
const thetaJitter = 1e-8

// Factors caches the Cholesky factors of C(θ) and of K = C(θ) + noise·I for one field, computing each when it is
// first needed. It serves one goroutine.
type Factors struct {
	model *Model
	yield turn.Yield
	theta Theta
	noise float64
	c, k  factor
	// traces holds tr(K⁻¹ ∂C/∂θⱼ), once known.
	traces []float64
}

type factor struct {
	*linalg.Cholesky
	current, positive bool
}

// NewFactors returns an empty cache.
func (m *Model) NewFactors(yield turn.Yield) *Factors { return &Factors{model: m, yield: yield} }

// At points the cache at a θ and a noise variance, keeping what still holds.
func (f *Factors) At(theta Theta, noise float64) *Factors {
	moved := !slices.Equal(theta, f.theta)
	if moved {
		f.c.current = false
	}
	if moved || noise != f.noise {
		f.k.current, f.traces = false, nil
	}
	f.theta, f.noise = append(f.theta[:0], theta...), noise
	return f
}

// row sets dst to row i of a covariance from the diagonal on, without jitter.
func (f *Factors) row(dst []float64, i int, c Covariance) {
	const rowsInTurn = 64
	f.yield.Every(rowsInTurn, i)
	inputs := f.model.Inputs
	if !c.Kernel.isotropic() {
		c.between(dst, inputs.Row(i), inputs.RowRange(i, inputs.Rows))
		return
	}
	c.fromSquaredDistances(dst, f.model.distances.from(i, inputs, f.yield))
}

// factorise brings factors up to date, evaluating the kernel once for all of them.
func (f *Factors) factorise(wanted ...*factor) bool {
	f.yield.Now()
	n, covariance := f.model.Inputs.Rows, f.model.covarianceAt(f.theta)
	var stale []*factor
	for _, w := range wanted {
		if w.Cholesky == nil {
			w.Cholesky = linalg.NewCholesky(n)
			w.Yield = f.yield
		}
		if !w.current {
			stale = append(stale, w)
		}
	}
	for i := 0; i < n && stale != nil; i++ {
		row := stale[0].R.Row(i)[i:]
		f.row(row, i, covariance)
		row[0] += thetaJitter * f.model.Unit
		for _, other := range stale[1:] {
			copy(other.R.Row(i)[i:], row)
		}
		if !f.k.current && stale[len(stale)-1] == &f.k {
			f.k.R.Row(i)[i] += f.noise
		}
	}
	for _, w := range stale {
		w.current, w.positive = true, w.Factorise()
	}
	return !slices.ContainsFunc(wanted, func(w *factor) bool { return !w.positive })
}

// Prior returns the factor of C, or false if it has none.
func (f *Factors) Prior() (*linalg.Cholesky, bool) {
	ok := f.factorise(&f.c)
	return f.c.Cholesky, ok
}

// Both returns the factors of C and K, or false if either has none.
func (f *Factors) Both() (c, k *linalg.Cholesky, ok bool) {
	ok = f.factorise(&f.c, &f.k)
	return f.c.Cholesky, f.k.Cholesky, ok
}

// LogDensity is log N(v | 0, A), without its constant, given A's factor.
func LogDensity(factor *linalg.Cholesky, v []float64) float64 {
	white := slices.Clone(v)
	factor.SolveT(white)
	return -linalg.Dot(white, white)/2 - factor.HalfLogDet()
}

// Gradient is that of log N(z | 0, K) in θ: (bᵀCⱼb − tr K⁻¹Cⱼ)/2, with b = K⁻¹z. Both must have succeeded.
// The lengthscale's Cⱼ is a central difference, so that a kernel needs no derivative; a Metropolis–Hastings
// ratio is exact for any drift.
func (f *Factors) Gradient(z []float64) []float64 {
	const h = 1e-4
	b := slices.Clone(z)
	f.k.SolveT(b)
	f.k.Solve(b)
	var inverse linalg.Dense
	if f.traces == nil {
		inverse, f.traces = f.k.Inverse(), make([]float64, len(f.theta))
	}
	shifted := func(by float64) Covariance {
		theta := slices.Clone(f.theta)
		theta[logLengthscale2] += by
		return f.model.covarianceAt(theta)
	}
	n, longer, shorter, gradient := len(z), shifted(h), shifted(-h), make([]float64, len(f.theta))
	above, below, middle := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		f.row(above[i:], i, longer)
		f.row(below[i:], i, shorter)
		floats.Scale(0.5, floats.AddTo(middle[i:], above[i:], below[i:]))
		floats.Scale(0.5/h, floats.SubTo(above[i:], above[i:], below[i:]))
		for j, slope := range [][]float64{logLengthscale2: above[i:], logVariance: middle[i:]} {
			slope[0] /= 2 // the triangle counts twice, and the diagonal once
			gradient[j] += b[i] * floats.Dot(slope, b[i:])
			if inverse.Rows > 0 {
				f.traces[j] += 2 * floats.Dot(slope, inverse.Row(i)[i:])
			}
		}
	}
	return floats.AddScaledTo(gradient, gradient, -0.5, f.traces)
}

// distances holds the upper triangle of the inputs' squared distances. It is filled a row at a time, by whichever chain
// comes first, so that none waits for another that has yielded or been cancelled.
type distances []atomic.Pointer[[]float64]

// from returns those of input i to itself and the later ones.
func (d distances) from(i int, inputs linalg.Dense, yield turn.Yield) []float64 {
	if known := d[i].Load(); known != nil {
		return *known
	}
	yield.Now()
	row := make([]float64, inputs.Rows-i)
	squaredDistances(row, inputs.Row(i), inputs.RowRange(i, inputs.Rows))
	d[i].Store(&row)
	return row
}
