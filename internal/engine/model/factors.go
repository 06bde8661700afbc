package model

import (
	"slices"
	"sync/atomic"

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
	if !c.byDistance() {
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
