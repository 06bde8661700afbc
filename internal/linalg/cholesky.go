package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Cholesky is the upper triangular R of A = RᵀR.
type Cholesky struct {
	// R's upper triangle is filled with A's before Factorise.
	R Dense
	// Yield is called between the panels of a factorisation or an inversion.
	Yield Yield
	// padded is R at its full width, whose extra columns are zero.
	padded, columns Dense
}

// A panel of rows is factorised within the cache, and then subtracted from the rest by one product.
const choleskyPanel = 3 * Padding

// NewCholesky returns space for a matrix of order n.
func NewCholesky(n int) *Cholesky {
	r := NewDense(n, n)
	return &Cholesky{R: r, padded: r.Slice(0, n, 0, Pad(n)), columns: NewDense(max(n, 4), choleskyPanel)}
}

// CholeskyBytes is the memory of one of order n.
func CholeskyBytes(n int) int { return DenseBytes(n, n) + DenseBytes(n, choleskyPanel) }

// Factorise overwrites A with R. It returns false if A is not positive definite.
func (c *Cholesky) Factorise() bool {
	n, r := c.R.Rows, c.padded
	for i := range n {
		clear(r.Row(i)[n:]) // a failure may have left NaN there
	}
	for top := 0; top < n; top += choleskyPanel {
		bottom := min(top+choleskyPanel, n)
		if !c.factorisePanel(top, bottom) {
			return false
		}
		if bottom < n {
			c.subtractPanel(top, bottom)
			c.Yield.Now()
		}
	}
	return true
}

// subtractPanel goes strip by strip down to the diagonal. A strip of the panel fits the first-level cache as it
// lies, so Gemm's packing would only add work.
func (c *Cholesky) subtractPanel(top, bottom int) {
	r, n, width := c.padded, c.R.Rows, 2*tileWidth()
	columns := c.columns.RowRange(0, n-bottom)
	Transpose(columns, r.Slice(top, bottom, bottom, n))
	floats.Scale(-1, columns.Data[:columns.Rows*columns.Stride])
	for left := bottom; left < n; left += width {
		right, last := min(left+width, (n+7)&^7), min(left+width, n)
		MulAdd(r.Slice(bottom, last, left, right), columns.RowRange(0, last-bottom), r.Slice(top, bottom, left, right))
	}
}

func (c *Cholesky) factorisePanel(top, bottom int) bool {
	r := c.padded
	// subtract takes from rows [first, end) what the finished rows from `from` up to first contribute.
	subtract := func(first, end, from int) {
		weights, left := c.columns.Slice(0, end-first, 0, first-from), first&^7
		for i := range weights.Rows {
			row, column := weights.Row(i), r.Data[from*r.Stride+first+i:]
			for k := range row {
				row[k] = -column[k*r.Stride]
			}
		}
		MulAdd(r.Slice(first, end, left, r.Cols), weights, r.Slice(from, first, left, r.Cols))
	}
	for group := top; group < bottom; group += 4 {
		end := min(group+4, bottom)
		subtract(group, end, top)
		for i := group; i < end; i++ {
			subtract(i, i+1, group)
			row := r.Row(i)
			if positive := row[i] > 0 && !math.IsInf(row[i], 0); !positive {
				return false
			}
			clear(row[i/Padding*Padding : i]) // so that products can take whole diagonal blocks
			floats.Scale(1/math.Sqrt(row[i]), row[i:])
		}
	}
	return true
}

// HalfLogDet is the logarithm of R's determinant.
func (c *Cholesky) HalfLogDet() (sum float64) {
	for i := range c.R.Rows {
		sum += math.Log(c.R.Row(i)[i])
	}
	return sum
}

// Mul sets dst to R·v.
func (c *Cholesky) Mul(dst, v []float64) {
	for top, n := 0, len(v); top < n; top += Padding {
		bottom := min(top+Padding, n)
		Dots(AsRow(dst[top:bottom]), AsRow(v[top:]), c.R.Slice(top, bottom, top, n))
	}
}

// MulT sets dst to Rᵀv, which for a standard normal v is a draw from N(0, A).
func (c *Cholesky) MulT(dst, v []float64) {
	clear(dst)
	for top, n := 0, len(v); top < n; top += Padding {
		bottom := min(top+Padding, n)
		MulAdd(AsRow(dst[top:]), AsRow(v[top:bottom]), c.R.Slice(top, bottom, top, n))
	}
}

// SolveT replaces v by R⁻ᵀv.
func (c *Cholesky) SolveT(v []float64) {
	negated := make([]float64, Padding)
	for top, n := 0, len(v); top < n; top += Padding {
		bottom := min(top+Padding, n)
		for i := top; i < bottom; i++ {
			row := c.R.Row(i)
			v[i] /= row[i]
			negated[i-top] = -v[i]
			for j := i + 1; j < bottom; j++ {
				v[j] -= v[i] * row[j]
			}
		}
		MulAdd(AsRow(v[bottom:]), AsRow(negated[:bottom-top]), c.R.Slice(top, bottom, bottom, n))
	}
}

// Solve replaces v by R⁻¹v.
func (c *Cholesky) Solve(v []float64) {
	known, n := make([]float64, Padding), len(v)
	for top := (n - 1) / Padding * Padding; top >= 0; top -= Padding {
		bottom := min(top+Padding, n)
		Dots(AsRow(known[:bottom-top]), AsRow(v[bottom:]), c.R.Slice(top, bottom, bottom, n))
		for i := bottom - 1; i >= top; i-- {
			row := c.R.Row(i)
			v[i] = (v[i] - known[i-top] - Dot(row[i+1:bottom], v[i+1:])) / row[i]
		}
	}
}

// SolveBoth replaces v by A⁻¹v.
func (c *Cholesky) SolveBoth(v []float64) {
	c.SolveT(v)
	c.Solve(v)
}

// Inverse returns a matrix whose upper triangle is that of A⁻¹ = VᵀV, where V = R⁻ᵀ is lower triangular.
func (c *Cholesky) Inverse() Dense {
	n := c.R.Rows
	v, inverse := NewDense(n, n), NewDense(n, n)
	for i := range n {
		v.Row(i)[i] = 1
	}
	for top := 0; top < n; top += choleskyPanel {
		bottom := min(top+choleskyPanel, n)
		panel, columns := v.Slice(top, bottom, 0, bottom), c.R.Slice(top, bottom, top, n).Transposed()
		for i := range panel.Rows {
			weights := columns.Row(i)[:i]
			floats.Scale(-1, weights)
			MulAdd(panel.RowRange(i, i+1), AsRow(weights), panel.RowRange(0, i))
			floats.Scale(1/columns.Row(i)[i], panel.Row(i))
		}
		Gemm(v.Slice(bottom, n, 0, bottom), columns.RowRange(panel.Rows, columns.Rows), panel, Product{Subtract: true, Yield: c.Yield})
		Gemm(inverse.Slice(0, bottom, 0, bottom), panel.Transposed(), panel, Product{UpperOnly: true, Yield: c.Yield})
	}
	return inverse
}
