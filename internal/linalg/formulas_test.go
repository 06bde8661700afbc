package linalg

import (
	"math"
	"math/rand/v2"
	"testing"
)

var awkward = []float64{
	0, 1, -1, 2, math.Sqrt2, math.Sqrt2 - 1, 1 + epsilon, epsilon - 1, 1e-20, -1e-20, 1e-310, 3e-308, 1e17, 1e300, math.MaxFloat64, -math.MaxFloat64,
	709.4, 710, -709, -740, -750, math.Inf(1), math.Inf(-1), math.NaN(),
}

func TestFormulasMatchTheStandardLibrary(t *testing.T) {
	unary := func(f func(dst, x []float64)) func(dst, a, b []float64) {
		return func(dst, a, _ []float64) { f(dst, a) }
	}
	cases := map[string]struct {
		got  func(dst, a, b []float64)
		want func(a, b float64) float64
	}{
		"Add":          {Add, func(a, b float64) float64 { return a + b }},
		"Subtract":     {Subtract, func(a, b float64) float64 { return a - b }},
		"Multiply":     {Multiply, func(a, b float64) float64 { return a * b }},
		"Divide":       {Divide, func(a, b float64) float64 { return a / b }},
		"ExpUnclamped": {unary(ExpUnclamped), func(a, _ float64) float64 { return math.Exp(a) }},
		"Log":          {unary(Log), func(a, _ float64) float64 { return math.Log(a) }},
		"Log1p":        {unary(Log1p), func(a, _ float64) float64 { return math.Log1p(a) }},
		"Choose": {func(dst, a, b []float64) {
			for i := range dst {
				dst[i] = float64(math.Float64bits(a[i]) & 1)
			}
			Choose(dst, dst, a, b)
		}, func(a, b float64) float64 { return []float64{b, a}[math.Float64bits(a)&1] }},
		"Softplus": {func(dst, a, _ []float64) {
			Decay(dst, a)
			Log1pOfShare(dst, dst)
			Softplus(dst, a, dst)
		}, func(a, _ float64) float64 {
			if a > 40 {
				return a
			}
			return math.Log1p(math.Exp(a))
		}},
		"Expit": {func(dst, a, _ []float64) {
			Decay(dst, a)
			Expit(dst, a, dst)
		}, func(a, _ float64) float64 {
			if a < -40 {
				return math.Exp(a)
			}
			return 1 / (1 + math.Exp(-a))
		}},
	}
	everySet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(9, 10))
		operand := func(n int) []float64 {
			m, _ := guarded[float64](rng, 1, n, rng.IntN(Padding))
			for i := range n {
				m.Row(0)[i] *= math.Pow(10, 6*rng.Float64()-3)
				if rng.IntN(4) == 0 {
					m.Row(0)[i] = awkward[rng.IntN(len(awkward))]
				}
			}
			return m.Row(0)
		}
		for n := range 3 * Padding {
			for offset := range Padding {
				a, b := operand(n), operand(n)
				for name, c := range cases {
					out, intact := guarded[float64](rng, 1, n, offset)
					c.got(out.Row(0), a, b)
					for i, got := range out.Row(0) {
						want := c.want(a[i], b[i])
						agree := got == want || (math.IsNaN(got) && math.IsNaN(want)) || near(got/want, 1, 8*epsilon) || near(got, want, 1e-322)
						if !agree {
							t.Fatalf("%s(%v, %v) = %v, want %v", name, a[i], b[i], got, want)
						}
					}
					clear(out.Row(0))
					if !intact() {
						t.Fatalf("%s wrote outside %d elements", name, n)
					}
				}
			}
		}
	})
}
