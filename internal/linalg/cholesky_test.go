package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestCholeskyMatchesGonum(t *testing.T) {
	everySet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		for _, n := range []int{1, 3, 16, 47, 48, 49, 115} {
			a := symmetric(n, func(i, j int) float64 { return math.Exp(-float64(i-j)/9) + indicator(i == j)*rng.Float64() })
			c, plain, v := NewCholesky(n), mat.NewSymDense(n, nil), make([]float64, n)
			load := func() {
				for i := range n {
					copy(c.R.Row(i)[i:], a.Row(i)[i:])
				}
			}
			for i := range n {
				copy(plain.RawSymmetric().Data[i*n:], a.Row(i))
				v[i] = rng.NormFloat64()
			}

			// A failure must leave nothing behind that spoils the next use.
			for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
				load()
				c.R.Row(n / 2)[n/2] = bad
				if c.Factorise() {
					t.Fatalf("n = %d: factorised a matrix with %v on its diagonal", n, bad)
				}
			}
			load()
			if n > 1 {
				c.R.Row(0)[n-1] = math.NaN()
				c.Factorise()
			}
			load()
			var want mat.Cholesky
			if !c.Factorise() || !want.Factorize(plain) || !near(2*c.HalfLogDet(), want.LogDet(), 1e-11) {
				t.Fatalf("n = %d: log-determinant %v, want %v", n, 2*c.HalfLogDet(), want.LogDet())
			}

			half, product, inverse := make([]float64, n), make([]float64, n), c.Inverse()
			c.Mul(half, v)
			c.MulT(product, half)
			solved := slices.Clone(product)
			c.SolveT(solved)
			c.Solve(solved)
			var wantInverse mat.SymDense
			if err := want.InverseTo(&wantInverse); err != nil {
				t.Fatal(err)
			}
			for i := range n {
				rowError := floats.Distance(inverse.Row(i)[i:], wantInverse.RawSymmetric().Data[i*n+i:(i+1)*n], 1)
				if !near(product[i], Dot(a.Row(i), v), 1e-12) || !near(solved[i], v[i], 1e-11) || !near(rowError, 0, 1e-10) {
					t.Fatalf("n = %d, row %d: product %v, solution %v for %v, inverse off by %v", n, i, product[i], solved[i], v[i], rowError)
				}
			}
		}
	})
}
