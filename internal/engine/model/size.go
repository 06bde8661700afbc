package model

import (
	"math/rand/v2"
	"slices"

	"gradlab/internal/linalg"
)

// MaxRank is the most that the prior's rank may be.
func (r Request) MaxRank() int { return min(r.Inputs.Rows, MaxElements/r.Inputs.Rows) }

// Bytes is the most memory that Decompose takes, whatever the rank turns out to be.
func (r Request) Bytes() int {
	n := r.Inputs.Rows
	if r.grid() != nil {
		return linalg.EigenBytes(n/4) + 3*linalg.DenseBytes(n, n)/8
	}
	rank := r.mostPivots()
	factor := linalg.DenseBytes(linalg.Pad(rank), n)
	lowRank := factor + max(2*factor+linalg.GemmBytes(n, rank), linalg.EigenBytes(rank))
	if r.MaxRank() < n {
		return lowRank
	}
	return max(lowRank, linalg.EigenBytes(n))
}

// Sketch stands in for the prior while work is sized. It has no basis, and is as small as a prior of this rank can be.
func (r Request) Sketch(rank int) *Prior {
	n := r.Inputs.Rows
	p := &Prior{N: n, Gamma: slices.Repeat([]float64{1}, rank), Single: r.AllowSingle, sketchedBytes: 8 * n * rank}
	if p.Single {
		p.sketchedBytes /= 2
	}
	if r.grid() != nil {
		p.sketchedBytes /= 10 // the smallest blocks have about an eighth of the rows
	}
	return p
}

func (p *Prior) isSketch() bool { return p.basis == nil }

// RankPasses tries for a quick proof that the prior's rank is above a limit: that C has more eigenvalues than that above
// twice the highest that the cutoff can be. False proves nothing. It calls take before any large allocation.
func (r Request) RankPasses(limit int, take func(bytes int)) bool {
	if limit >= r.MaxRank() {
		return false
	}
	trace := r.Covariance.Jitter
	for i := range r.Inputs.Rows {
		trace += r.Covariance.varianceAt(r.Inputs.Row(i))
	}
	floor := 2 * relativeCutoff * trace
	if r.MaxRank() < r.Inputs.Rows { // its leading directions may be enough
		floor = max(floor, negligiblyDropped*float64(limit)/r.Sharpness)
	}
	return r.someRowsPass(limit, floor, take) || r.firstPivotsPass(limit, floor, take)
}

// someRowsPass looks at the covariance of limit+1 rows. By Cauchy's interlacing theorem, C's eigenvalues are higher.
func (r Request) someRowsPass(limit int, floor float64, take func(bytes int)) bool {
	// The rows are shuffled, since neighbours in a sorted file are the most alike. A low rank shows in a few of them.
	rows := rand.New(rand.NewPCG(1, 1)).Perm(r.Inputs.Rows)[:limit+1]
	for _, count := range []int{32, 256} {
		if count < len(rows) && !r.eigenvaluesPass(rows[:count], floor) {
			return false
		}
	}
	take(linalg.CholeskyBytes(len(rows)) + linalg.DenseBytes(len(rows), r.Inputs.Cols))
	return r.eigenvaluesPass(rows, floor)
}

// firstPivotsPass looks at a partial factor of C, whose eigenvalues are lower than C's. It sees more of a smooth kernel,
// but is tried only where it is much cheaper than the decomposition.
func (r Request) firstPivotsPass(limit int, floor float64, take func(bytes int)) bool {
	count := 2 * (limit + 1)
	if count > r.mostPivots() {
		return false
	}
	take(2*linalg.DenseBytes(count, r.Inputs.Rows) + linalg.EigenBytes(count))
	p := newPivots(r, count)
	p.addUpTo(count)
	factor := p.rows()
	if factor.Rows <= limit {
		return false
	}
	values, _, err := linalg.SymmetricEigen(linalg.Mul(factor, factor, linalg.Product{TransposeB: true, Yield: r.Yield}), r.Yield)
	return err == nil && countAbove(values, floor) > limit
}

// eigenvaluesPass says whether those of the covariance of some rows, without jitter, are all above a floor.
func (r Request) eigenvaluesPass(rows []int, floor float64) bool {
	points, factor := linalg.NewDense(len(rows), r.Inputs.Cols), linalg.NewCholesky(len(rows))
	for k, i := range rows {
		copy(points.Row(k), r.Inputs.Row(i))
	}
	for k := range rows {
		r.Yield.Now()
		row := factor.R.Row(k)[k:]
		r.Covariance.between(row, points.Row(k), points.RowRange(k, len(rows)))
		row[0] -= floor
	}
	factor.Yield = r.Yield
	return factor.Factorise()
}
