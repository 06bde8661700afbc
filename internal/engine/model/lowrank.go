package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// pivots is a partial Cholesky factor F of C, which is never formed. FᵀF is at most C, and grows towards it.
type pivots struct {
	Request
	most int
	// factor has a row for each pivot so far, and room for more.
	factor linalg.Dense
	rank   int
	// residual is the diagonal of C − FᵀF, and dropped its sum. variance is the largest that it began with.
	residual          []float64
	dropped, variance float64
	// sizes has each row's squared length. They are roughly the eigenvalues, and largest is a lower bound on the first.
	sizes   []float64
	largest float64
}

func newPivots(r Request, most int) *pivots {
	p := &pivots{Request: r, most: most, factor: linalg.NewDense(min(most, 32), r.Inputs.Rows), residual: make([]float64, r.Inputs.Rows)}
	for i := range p.residual {
		p.residual[i] = r.Covariance.varianceAt(r.Inputs.Row(i))
	}
	p.dropped, p.variance = floats.Sum(p.residual), slices.Max(p.residual)
	p.largest = p.variance
	return p
}

func (p *pivots) rows() linalg.Dense { return p.factor.RowRange(0, p.rank) }

// add takes the input with the most variance left as the next pivot.
func (p *pivots) add() {
	p.Yield.Now()
	if p.rank == p.factor.Rows {
		grown := linalg.NewDense(min(p.most, 2*p.rank), p.Inputs.Rows)
		copy(grown.Data, p.factor.Data[:p.rank*p.factor.Stride])
		p.factor = grown
	}
	pivot, row, weights := floats.MaxIdx(p.residual), p.factor.Row(p.rank), make([]float64, p.rank)
	for k := range weights {
		weights[k] = -p.factor.Row(k)[pivot]
	}
	p.Covariance.between(row, p.Inputs.Row(pivot), p.Inputs)
	linalg.MulAdd(linalg.AsRow(row), linalg.AsRow(weights), p.rows())
	floats.Scale(1/math.Sqrt(p.residual[pivot]), row)
	p.dropped = 0
	for i, v := range row {
		p.residual[i] = max(0, p.residual[i]-v*v)
		p.dropped += p.residual[i]
	}
	p.sizes = append(p.sizes, linalg.Dot(row, row))
	p.rank, p.largest = p.rank+1, max(p.largest, p.sizes[p.rank])
}

// complete says that FᵀF is C without its jitter, up to rounding or far less than the cutoff.
func (p *pivots) complete() bool {
	onlyRoundingIsLeft := slices.Max(p.residual) <= float64(p.rank+7)*0x1p-51*p.variance
	return onlyRoundingIsLeft || p.dropped <= p.cutoff(p.largest)/100
}

// addUpTo adds pivots until there are so many, or the factor is complete.
func (p *pivots) addUpTo(count int) {
	for p.rank < min(count, p.most) && !p.complete() {
		p.add()
	}
}

// exact says that the factor is complete, and that the jitter is small enough to drop.
func (p *pivots) exact() bool {
	return p.rank > 0 && p.complete() && p.Covariance.Jitter <= p.cutoff(p.largest)
}

// eigen writes F = TQ with Q's rows orthonormal, in place of F, and decomposes the small matrix TᵀT. The
// eigenvectors of FᵀF are the rows of small·Q. Going through FFᵀ would lose the orthogonality of the small directions.
func (p *pivots) eigen() (gamma []float64, small linalg.Dense, err error) {
	const rowsInBlock = 64
	q, yield := p.rows(), p.Yield
	t := linalg.NewDense(q.Rows, q.Rows)
	for top := 0; top < q.Rows; top += rowsInBlock {
		bottom := min(top+rowsInBlock, q.Rows)
		block, done := q.RowRange(top, bottom), q.RowRange(0, top)
		for pass := 0; pass < 2 && top > 0; pass++ {
			overlaps := linalg.Mul(block, done, linalg.Product{TransposeB: true, Yield: yield})
			linalg.Gemm(block, overlaps, done, linalg.Product{Subtract: true, Yield: yield})
			for k := range block.Rows {
				floats.Add(t.Row(top + k)[:top], overlaps.Row(k))
			}
		}
		p.orthonormalise(block, t.Slice(top, bottom, top, bottom))
	}
	return linalg.SymmetricEigen(linalg.Mul(t.Transposed(), t, linalg.Product{Yield: yield}), yield)
}

// orthonormalise is Gram–Schmidt, which is accurate when done twice. It sets t so that the rows were tq.
func (p *pivots) orthonormalise(q, t linalg.Dense) {
	overlaps := make([]float64, q.Rows)
	for k := range q.Rows {
		p.Yield.Now()
		row, done := linalg.AsRow(q.Row(k)), q.RowRange(0, k)
		for range 2 {
			linalg.Dots(linalg.AsRow(overlaps[:k]), row, done)
			floats.Add(t.Row(k)[:k], overlaps[:k])
			floats.Scale(-1, overlaps[:k])
			linalg.MulAdd(row, linalg.AsRow(overlaps[:k]), done)
		}
		t.Row(k)[k] = math.Sqrt(linalg.Dot(row.Data, row.Data))
		floats.Scale(1/t.Row(k)[k], row.Data)
	}
}

// prior decomposes the factor, which it overwrites.
func (p *pivots) prior() (*Prior, error) {
	gamma, small, err := p.eigen()
	if err != nil {
		return nil, err
	}
	floats.AddConst(p.Covariance.Jitter, gamma)
	kept := max(1, countAbove(gamma, 0))
	return p.densePrior("low-rank", gamma[:kept], linalg.Mul(small.RowRange(0, kept), p.rows(), linalg.Product{Yield: p.Yield})), nil
}
