package linalg

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func symmetric(n int, entry func(i, j int) float64) Dense {
	a := NewDense(n, n)
	for i := range n {
		for j := range i + 1 {
			a.Row(i)[j] = entry(i, j)
			a.Row(j)[i] = a.Row(i)[j]
		}
	}
	return a
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func TestSymmetricEigenOnAwkwardMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	kinds := map[string]func(i, j int) float64{
		"random":   func(_, _ int) float64 { return rng.NormFloat64() },
		"huge":     func(_, _ int) float64 { return 1e200 * rng.NormFloat64() },
		"zero":     func(_, _ int) float64 { return 0 },
		"ones":     func(_, _ int) float64 { return 1 },
		"identity": func(i, j int) float64 { return indicator(i == j) },
		"smooth":   func(i, j int) float64 { return math.Exp(-float64((i-j)*(i-j)) / 500) },
		"rough":    func(i, j int) float64 { return math.Exp(-float64(i-j) * 30) },
		"repeated": func(i, j int) float64 { return math.Exp(-math.Abs(float64(i%7 - j%7))) },
		"graded":   func(i, j int) float64 { return rng.NormFloat64() * math.Pow(0.8, float64(i+j)) },
		"glued Wilkinson": func(i, j int) float64 {
			return indicator(i == j)*math.Abs(float64(i%21-10)) + indicator(i == j+1)*max(1e-9, indicator(i%21 != 0))
		},
	}
	names := make([]string, 0, len(kinds))
	for name := range kinds {
		names = append(names, name)
	}
	slices.Sort(names)
	everySet(t, func(t *testing.T) {
		for _, name := range names {
			for _, n := range []int{1, 2, 3, 16, 17, 49, 130} {
				a := symmetric(n, kinds[name])
				values, vectors, err := SymmetricEigen(clone(a), nil)
				if err != nil {
					t.Fatalf("%s, n = %d: %v", name, n, err)
				}
				if !slices.IsSortedFunc(values, func(a, b float64) int { return int(indicator(a < b) - indicator(a > b)) }) {
					t.Errorf("%s, n = %d: eigenvalues out of order", name, n)
				}
				norm := max(values[0], -values[n-1])
				for i := range n {
					for j := range n {
						overlap, residual := Dot(vectors.Row(i), vectors.Row(j)), Dot(a.Row(j), vectors.Row(i))-values[i]*vectors.Row(i)[j]
						if !near(overlap, indicator(i == j), 1e-13) || !near(residual, 0, 1e-13*norm) {
							t.Fatalf("%s, n = %d, [%d][%d]: overlap %g, residual %g", name, n, i, j, overlap, residual)
						}
					}
				}
			}
		}
	})
}

func TestSymmetricEigenRefusesNaN(t *testing.T) {
	if _, _, err := SymmetricEigen(symmetric(3, func(_, _ int) float64 { return math.NaN() }), nil); !errors.Is(err, ErrNotFinite) {
		t.Fatalf("got %v", err)
	}
}

func BenchmarkSymmetricEigen1000(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	a := symmetric(1000, func(_, _ int) float64 { return rng.NormFloat64() })
	for b.Loop() {
		if _, _, err := SymmetricEigen(clone(a), nil); err != nil {
			b.Fatal(err)
		}
	}
}
