package functions

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The functions of numbers are held to NumPy's in the tests of package script.
func TestVectorsGetWhatEachOfTheirNumbersWouldAlsoInPlace(t *testing.T) {
	edges := []float64{math.NaN(), math.Inf(-1), -800, -35, -1, -0.3, -1e-12, 0, 1e-310, 0.5, 1, 9, 709.5, 800, 1e308, math.Inf(1), 2}
	var a, b []float64
	for _, edge := range edges {
		a, b = append(a, edges...), append(b, slices.Repeat([]float64{edge}, len(edges))...)
	}
	scratch := make([]float64, len(a)+3)
	check := func(name string, onVectors func(dst []float64), want func(i int) float64) {
		got := slices.Clone(a)
		onVectors(got)
		for i, v := range got {
			if w := want(i); !(v == w || (math.IsNaN(v) && math.IsNaN(w)) || math.Abs(v-w) <= 1e-13*math.Abs(w)+1e-300) {
				t.Errorf("%s(%v, %v) is %v, and not %v", name, a[i], b[i], v, w)
			}
		}
	}
	for name, f := range Unary {
		check(name, func(dst []float64) { Map(name)(dst, dst, scratch) }, func(i int) float64 { return f(a[i]) })
	}
	for name, f := range Binary {
		check(name, func(dst []float64) { Combine(name)(dst, dst, b, scratch) }, func(i int) float64 { return f(a[i], b[i]) })
	}
	for name, f := range Arithmetic {
		check(name, func(dst []float64) { f(dst, dst, b) }, func(i int) float64 { return Binary[name](a[i], b[i]) })
	}
}

func TestModIsTheStandardLibrarys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		a, b := math.Float64frombits(random.Uint64()), math.Float64frombits(random.Uint64()>>random.IntN(20))
		if got, want := mod(a, b), math.Mod(a, b); got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("mod(%v, %v) is %v, and not %v", a, b, got, want)
		}
	}
}
