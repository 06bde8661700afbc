package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// thetaJitter, in the units of x², gives a smooth prior a Cholesky factor.
const thetaJitter = 1e-8

// rowsBetweenYields of a covariance are filled between yields.
const rowsBetweenYields = 64

// Factors caches the Cholesky factors of C(θ) and of K = C(θ) + diag(noise) for one field, computing each when it is
// first needed. It serves one goroutine.
type Factors struct {
	model *Model
	yield linalg.Yield
	theta Theta
	noise []float64
	c, k  factor
	// traces holds tr(K⁻¹ ∂C/∂θⱼ), once known.
	traces []float64
	// scaled is for a model that HasGradientByInput.
	scaled *scaledInputs
}

type factor struct {
	*linalg.Cholesky
	// filled says that it holds its matrix, or the factor of that if it is factorised.
	filled, factorised, positive bool
}

// NewFactors returns an empty cache.
func (m *Model) NewFactors(yield linalg.Yield) *Factors { return &Factors{model: m, yield: yield} }

// At points the cache at a θ and one noise variance for all rows, keeping what still holds.
func (f *Factors) At(theta Theta, noise float64) *Factors {
	if f.noise != nil && slices.Min(f.noise) == noise && slices.Max(f.noise) == noise {
		return f.AtEach(theta, f.noise)
	}
	return f.AtEach(theta, slices.Repeat([]float64{noise}, f.model.Inputs.Rows))
}

// AtEach is At with a noise variance for each row.
func (f *Factors) AtEach(theta Theta, noise []float64) *Factors {
	moved := !slices.Equal(theta, f.theta)
	if moved {
		f.c.filled = false
	}
	if moved || !slices.Equal(noise, f.noise) {
		f.k.filled, f.traces = false, nil
	}
	f.theta, f.noise = append(f.theta[:0], theta...), append(f.noise[:0], noise...)
	return f
}

func (f *Factors) scaleFor(t Term) {
	if f.scaled == nil {
		f.scaled = newScaledInputs(f.model.Inputs)
	}
	f.scaled.scaleFor(t)
}

// row sets dst to row i of a term from the diagonal on, without jitter.
func (f *Factors) row(dst []float64, i int, t Term) {
	f.yield.Every(rowsBetweenYields, i)
	inputs := f.model.Inputs
	if !t.byDistance() {
		t.between(dst, inputs.Row(i), inputs.RowRange(i, inputs.Rows))
		return
	}
	t.fromSquaredDistances(dst, f.distancesFrom(i))
}

// rowsOf is row for one term at a time, which is quicker where each input has a lengthscale.
func (f *Factors) rowsOf(t Term) func(dst []float64, i int) {
	if !f.model.HasGradientByInput() {
		return func(dst []float64, i int) { f.row(dst, i, t) }
	}
	f.scaleFor(t)
	return func(dst []float64, i int) {
		f.yield.Every(rowsBetweenYields, i)
		f.scaled.distancesFrom(dst, i)
		t.Kernel.ofDistance(dst)
		floats.Scale(t.Variance, dst)
	}
}

// fill gives factors their matrices, evaluating the kernel once for all of them. K's comes last.
func (f *Factors) fill(wanted ...*factor) {
	f.yield.Now()
	n := f.model.Inputs.Rows
	var stale []*factor
	for _, w := range wanted {
		if w.Cholesky == nil {
			w.Cholesky = linalg.NewCholesky(n)
			w.Yield = f.yield
		}
		if !w.filled {
			stale = append(stale, w)
		}
	}
	if stale == nil {
		return
	}
	setRow := f.rowsOf(f.model.termAt(f.theta))
	for i := range n {
		row := stale[0].R.Row(i)[i:]
		setRow(row, i)
		f.model.Covariance.addFixedTerms(row, f.model.Inputs.Row(i), f.model.Inputs.RowRange(i, n))
		row[0] += thetaJitter * f.model.Unit
		for _, other := range stale[1:] {
			copy(other.R.Row(i)[i:], row)
		}
		if stale[len(stale)-1] == &f.k {
			f.k.R.Row(i)[i] += f.noise[i]
		}
	}
	for _, w := range stale {
		w.filled, w.factorised = true, false
	}
}

// factorise says whether a filled matrix has a factor.
func (w *factor) factorise() bool {
	if !w.factorised {
		w.positive, w.factorised = w.Factorise(), true
	}
	return w.positive
}

// Marginal returns the factor of K, or false if it has none. It leaves C ready, for a Prior that may follow.
func (f *Factors) Marginal() (*linalg.Cholesky, bool) {
	f.fill(&f.c, &f.k)
	return f.k.Cholesky, f.k.factorise()
}

// Prior returns the factor of C, or false if it has none.
func (f *Factors) Prior() (*linalg.Cholesky, bool) {
	f.fill(&f.c)
	return f.c.Cholesky, f.c.factorise()
}

// Both returns the factors of C and K, or false if either has none.
func (f *Factors) Both() (c, k *linalg.Cholesky, ok bool) {
	f.fill(&f.c, &f.k)
	return f.c.Cholesky, f.k.Cholesky, f.c.factorise() && f.k.factorise()
}

// LogDensity is log N(v | 0, A), without its constant, given A's factor.
func LogDensity(factor *linalg.Cholesky, v []float64) float64 {
	white := slices.Clone(v)
	factor.SolveT(white)
	return -linalg.Dot(white, white)/2 - factor.HalfLogDet()
}
