package linalg

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

const epsilon = 0x1p-53

// ErrNotFinite reports a matrix with a NaN or an infinity in it.
var ErrNotFinite = errors.New("the matrix has an entry that is not finite")

// EigenBytes is the most memory that SymmetricEigen takes for a matrix of order n, the matrix included.
func EigenBytes(n int) int { return 11*DenseBytes(n, n)/2 + 3*GemmBytes(n, n) }

// SymmetricEigen returns the eigenvalues of a, largest first, and its eigenvectors as rows.
// a must come from NewDense with both triangles filled, and is overwritten.
func SymmetricEigen(a Dense, yield Yield) ([]float64, Dense, error) {
	n := a.Rows
	scale := math.SmallestNonzeroFloat64 * 0x1p60
	for i := range n {
		yield.Now()
		for _, v := range a.Row(i)[:i+1] {
			scale = max(scale, math.Abs(v))
		}
	}
	if math.IsNaN(scale) || math.IsInf(scale, 0) {
		return nil, Dense{}, ErrNotFinite
	}
	for i := range n {
		yield.Now()
		floats.Scale(1/scale, a.Row(i))
	}

	t := tridiagonalise(a, yield)
	z, work := NewDense(n, n), NewDense(n, n)
	if !divideAndConquer(t.diagonal, t.offDiagonal, z, work, yield) {
		return nil, Dense{}, errors.New("the eigenvalues did not converge")
	}
	values := make([]float64, n)
	for i, from := range ascending(t.diagonal) {
		values[n-1-i] = scale * t.diagonal[from]
		yield.Now()
		copy(work.Row(n-1-i), z.Row(from))
	}
	t.backTransform(work, yield)
	return values, work, nil
}

// ascending returns the indices of values in the order that sorts them.
func ascending(values []float64) []int {
	order := Indices(len(values))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	return order
}

// divideAndConquer is Cuppen's method. It replaces d by the eigenvalues of the tridiagonal matrix (d, e),
// in no order, and fills the zero matrix z with the eigenvectors as rows.
func divideAndConquer(d, e []float64, z, work Dense, yield Yield) bool {
	const leaf = 16
	n := len(d)
	if n <= leaf {
		converged := gonum.Implementation{}.Dsteqr(lapack.EVTridiag, n, d, e, work.Data, work.Stride, make([]float64, 2*n))
		Transpose(z, work)
		return converged
	}
	half := n / 2
	coupling := e[half-1]
	d[half-1] -= math.Abs(coupling)
	d[half] -= math.Abs(coupling)
	if !divideAndConquer(d[:half], e[:half-1], z.Slice(0, half, 0, half), work.Slice(0, half, 0, half), yield) ||
		!divideAndConquer(d[half:], e[half:], z.Slice(half, n, half, n), work.Slice(half, n, half, n), yield) {
		return false
	}

	// The two halves differ from the whole by rho·uuᵀ, with u of unit length.
	u, sides := make([]float64, n), make([]side, n)
	for i := range n {
		if i < half {
			u[i], sides[i] = z.Row(i)[half-1]/math.Sqrt2, leftSide
		} else {
			u[i], sides[i] = z.Row(i)[half]/math.Copysign(math.Sqrt2, coupling), rightSide
		}
	}
	rho := 2 * math.Abs(coupling)
	live := deflate(d, u, rho, z, sides)
	merge(d, u, rho, z, work, live, sides, yield)
	return true
}

// side says in which halves of the columns an eigenvector is not zero.
type side uint8

const (
	leftSide side = 1 << iota
	rightSide
)

// deflate returns, by ascending d, the eigenpairs that the rank-one update really moves. It sets aside those with
// a negligible u, and rotates one of each two with nearly equal d until its u is zero.
func deflate(d, u []float64, rho float64, z Dense, sides []side) []int {
	tolerance := 8 * epsilon * max(floats.Norm(d, math.Inf(1)), rho)
	var live []int
	for _, i := range ascending(d) {
		if rho*math.Abs(u[i]) <= tolerance {
			continue
		}
		if len(live) > 0 {
			j := live[len(live)-1]
			length := math.Hypot(u[i], u[j])
			c, s := u[i]/length, -u[j]/length
			if math.Abs((d[i]-d[j])*c*s) <= tolerance {
				first, second := z.Row(j), z.Row(i)
				for k := range first {
					first[k], second[k] = c*first[k]+s*second[k], c*second[k]-s*first[k]
				}
				d[j], d[i] = c*c*d[j]+s*s*d[i], s*s*d[j]+c*c*d[i]
				u[i] = length
				sides[i] |= sides[j]
				live = live[:len(live)-1]
			}
		}
		live = append(live, i)
	}
	return live
}

// merge replaces the live eigenpairs by those of the updated matrix.
func merge(d, u []float64, rho float64, z, work Dense, live []int, sides []side, yield Yield) {
	k, n := len(live), len(d)
	poles, weights := make([]float64, k), make([]float64, k)
	for j, i := range live {
		poles[j], weights[j] = d[i], u[i]
	}
	values, mixing := rankOneEigen(poles, weights, rho, yield)

	merged := work.RowRange(0, k)
	merged.Clear()
	for s, columns := range [][2]int{{0, n / 2}, {n / 2, n}} {
		var used []int
		for j, i := range live {
			if sides[i]&(leftSide<<s) != 0 {
				used = append(used, j)
			}
		}
		a, b := NewDense(k, len(used)), NewDense(len(used), columns[1]-columns[0])
		for at, j := range used {
			copy(b.Row(at), z.Row(live[j])[columns[0]:])
		}
		for row := range k {
			yield.Now()
			to, from := a.Row(row), mixing.Row(row)
			for at, j := range used {
				to[at] = from[j]
			}
		}
		Gemm(merged.Slice(0, k, columns[0], columns[1]), a, b, Product{Yield: yield})
	}
	for j, i := range live {
		d[i] = values[j]
		copy(z.Row(i), merged.Row(j))
	}
}
