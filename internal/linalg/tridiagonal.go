package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// reflectorBlock is how many reflections are gathered before one matrix product applies them.
const reflectorBlock = 24

// tridiagonal is a symmetric matrix reduced by Householder reflections Hᵢ = I − τᵢvᵢvᵢᵀ:
// A = Q T Qᵀ with Q = Hₙ₋₁ ⋯ H₁. vᵢ is row i of reflectors, and is zero from column i on.
type tridiagonal struct {
	diagonal, offDiagonal []float64
	reflectors            Dense
	tau                   []float64
}

// tridiagonalise reduces a, from its last row up, and reuses its memory for the reflectors.
// Updates are held back as in LAPACK's dsytrd: the true matrix is a + leftᵀ·right.
func tridiagonalise(a Dense, yield Yield) tridiagonal {
	n := a.Rows
	t := tridiagonal{make([]float64, n), make([]float64, n-1), a, make([]float64, n)}
	left, right := NewDense(2*reflectorBlock, Pad(n)), NewDense(2*reflectorBlock, Pad(n))
	weights, scratch := make([]float64, 2*reflectorBlock), make([]float64, Padding)
	held := 0

	for i := n - 1; i >= 0; i-- {
		yield.Now()
		width := Pad(i + 1)
		v := a.Slice(i, i+1, 0, width).Row(0)
		for k := range held {
			weights[k] = left.Row(k)[i]
		}
		MulAdd(AsRow(v), AsRow(weights[:held]), right.Slice(0, held, 0, width))
		t.diagonal[i] = v[i]
		clear(a.Slice(i, i+1, i, Pad(n)).Row(0))
		if i == 0 {
			break
		}
		t.offDiagonal[i-1], t.tau[i] = householder(v[:i])

		w := right.Row(held + 1)[:width]
		clear(w)
		symmetricProduct(w, a.RowRange(0, i), v, scratch)
		Dots(AsRow(weights[:held]), AsRow(v), right.Slice(0, held, 0, width))
		MulAdd(AsRow(w), AsRow(weights[:held]), left.Slice(0, held, 0, width))
		clear(w[i:])
		floats.Scale(t.tau[i], w)
		floats.AddScaled(w, -t.tau[i]/2*Dot(w, v), v)

		copy(right.Row(held), v)
		floats.ScaleTo(left.Row(held)[:width], -1, w)
		floats.ScaleTo(left.Row(held + 1)[:width], -1, v)
		held += 2
		if held == left.Rows {
			Gemm(a.Slice(0, i, 0, i), left.Slice(0, held, 0, i).Transposed(), right.Slice(0, held, 0, i), Product{LowerOnly: true, Yield: yield})
			mirrorDiagonalBlocks(a.RowRange(0, i))
			held = 0
		}
	}
	return t
}

// householder turns x into a v, ending in 1, for which I − τvvᵀ maps x to (0, …, 0, last).
func householder(x []float64) (last, tau float64) {
	end := len(x) - 1
	last = x[end]
	x[end] = 1
	rest := Dot(x[:end], x[:end])
	if rest < 1e-290 { // beyond this the square has lost its digits, and the row is already reduced
		return last, 0
	}
	image := -math.Copysign(math.Sqrt(rest+last*last), last)
	floats.Scale(1/(last-image), x[:end])
	return image, (image - last) / image
}

// symmetricProduct adds a·v to out, reading only a's lower triangle and its diagonal blocks of Padding rows.
func symmetricProduct(out []float64, a Dense, v, scratch []float64) {
	for top := 0; top < a.Rows; top += Padding {
		bottom := min(top+Padding, a.Rows)
		direct := scratch[:bottom-top]
		Dots(AsRow(direct), AsRow(v[:top+Padding]), a.Slice(top, bottom, 0, top+Padding))
		MulAddStreaming(AsRow(out[:top]), AsRow(v[top:bottom]), a.Slice(top, bottom, 0, top))
		floats.Add(out[top:bottom], direct)
	}
}

func mirrorDiagonalBlocks(a Dense) {
	for i := range a.Rows {
		for j := i / Padding * Padding; j < i; j++ {
			a.Row(j)[i] = a.Row(i)[j]
		}
	}
}

// backTransform turns the rows of z from eigenvectors of T into eigenvectors of A.
// A block of reflections is I − VᵀSV with S triangular (Schreiber and Van Loan's compact form).
func (t tridiagonal) backTransform(z Dense, yield Yield) {
	const block = 96
	for first := 1; first < z.Cols; first += block {
		end := min(first+block, z.Cols)
		v := t.reflectors.Slice(first, end, 0, end)
		overlaps := Mul(v, v, Product{TransposeB: true})
		s := NewDense(v.Rows, v.Rows)
		for j := range v.Rows {
			for i := range j {
				s.Row(i)[j] = -t.tau[first+j] * Dot(s.Row(i)[i:j], overlaps.Row(j)[i:j])
			}
			s.Row(j)[j] = t.tau[first+j]
		}
		touched := z.Slice(0, z.Rows, 0, end)
		Gemm(touched, Mul(touched, v, Product{TransposeB: true, Yield: yield}), Mul(s, v, Product{}), Product{Subtract: true, Yield: yield})
	}
}
