package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// pivotedCholesky returns an F with FᵀF = C, up to far less than the cutoff, without forming C.
// It gives up when F would need more than maxRank rows, or when the jitter is too large to drop; FᵀF is then less than C.
func pivotedCholesky(r Request, maxRank int) (linalg.Dense, bool) {
	n := r.Inputs.Rows
	factor, weights := linalg.NewDense(min(maxRank, 32), n), make([]float64, maxRank)
	residual := make([]float64, n)
	for i := range residual {
		residual[i] = r.Covariance.varianceAt(r.Inputs.Row(i))
	}
	variance := slices.Max(residual)
	if variance <= 0 {
		return linalg.Dense{}, false
	}
	largest := variance // a lower bound on the largest eigenvalue

	for rank := range maxRank {
		r.Yield.Now()
		if rank == factor.Rows {
			grown := linalg.NewDense(min(maxRank, 2*rank), n)
			copy(grown.Data, factor.Data[:rank*factor.Stride])
			factor = grown
		}
		pivot, row := floats.MaxIdx(residual), factor.Row(rank)
		for k := range rank {
			weights[k] = -factor.Row(k)[pivot]
		}
		r.Covariance.between(row, r.Inputs.Row(pivot), r.Inputs)
		linalg.MulAdd(linalg.AsRow(row), linalg.AsRow(weights[:rank]), factor.RowRange(0, rank))
		floats.Scale(1/math.Sqrt(residual[pivot]), row)
		trace, worst := 0.0, 0.0
		for i, v := range row {
			residual[i] = max(0, residual[i]-v*v)
			trace += residual[i]
			worst = max(worst, residual[i])
		}
		largest = max(largest, linalg.Dot(row, row))

		onlyRoundingIsLeft := worst <= float64(rank+8)*0x1p-51*variance
		if cutoff := r.cutoff(largest); trace <= cutoff/100 || onlyRoundingIsLeft {
			return factor.RowRange(0, rank+1), r.Covariance.Jitter <= cutoff
		}
	}
	return factor, false
}

// decomposeFactor writes F = TQ with Q's rows orthonormal, and decomposes the small matrix TᵀT.
// Going through FFᵀ instead would lose the orthogonality of the small directions.
func decomposeFactor(r Request, q linalg.Dense) (*Prior, error) {
	rank := q.Rows
	t, overlaps := linalg.NewDense(rank, rank), make([]float64, rank)
	for k := range rank {
		r.Yield.Now()
		row, done := linalg.AsRow(q.Row(k)), q.RowRange(0, k)
		for range 2 { // Gram–Schmidt is accurate when done twice
			linalg.Dots(linalg.AsRow(overlaps[:k]), row, done)
			floats.Add(t.Row(k)[:k], overlaps[:k])
			floats.Scale(-1, overlaps[:k])
			linalg.MulAdd(row, linalg.AsRow(overlaps[:k]), done)
		}
		t.Row(k)[k] = math.Sqrt(linalg.Dot(row.Data, row.Data))
		floats.Scale(1/t.Row(k)[k], row.Data)
	}
	gamma, small, err := linalg.SymmetricEigen(linalg.Mul(t.Transposed(), t, linalg.Product{Yield: r.Yield}), r.Yield)
	if err != nil {
		return nil, err
	}
	floats.AddConst(r.Covariance.Jitter, gamma)
	return r.densePrior("low-rank", gamma, linalg.Mul(small, q, linalg.Product{Yield: r.Yield})), nil
}
