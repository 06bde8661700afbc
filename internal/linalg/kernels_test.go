package linalg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// everySet runs a test with each instruction set that this processor has.
func everySet(t *testing.T, test func(t *testing.T)) {
	defer func(best *kernelSet) { active = best }(active)
	for _, active = range supported() {
		t.Run(active.name, test)
	}
}

// guarded is a random matrix at a chosen alignment, with NaN on every side of every row.
func guarded[T Float](rng *rand.Rand, rows, cols, offset int) (view Matrix[T], intact func() bool) {
	stride := cols + 3
	data := slices.Repeat([]T{T(math.NaN())}, offset+rows*stride+2*Padding)
	view = Matrix[T]{rows, cols, stride, data[Padding+offset:]}
	for i := range rows {
		for j := range cols {
			view.Row(i)[j] = T(rng.NormFloat64())
		}
	}
	return view, func() bool {
		numbers := 0
		for _, v := range data {
			if !math.IsNaN(float64(v)) {
				numbers++
			}
		}
		return numbers == rows*cols
	}
}

func clone[T Float](m Matrix[T]) Matrix[T] {
	m.Data = slices.Clone(m.Data)
	return m
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

func checkProducts[T Float](t *testing.T, tolerance float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	for cols := range 8*Padding + 3*Padding + 2 {
		for offset := range Padding {
			rows, depth := 1+rng.IntN(7), rng.IntN(10)
			name := fmt.Sprintf("%d×%d×%d at %d", rows, depth, cols, offset)
			c, cIntact := guarded[T](rng, rows, cols, offset)
			a, aIntact := guarded[T](rng, rows, depth, rng.IntN(Padding))
			b, _ := guarded[T](rng, depth, cols, rng.IntN(Padding))

			twin, alone := clone(c), clone(c)
			MulAddStreaming(c, a, b)
			mulAddGo(twin, a, b)
			for i := range rows {
				MulAdd(alone.RowRange(i, i+1), a.RowRange(i, i+1), b)
				for j, got := range c.Row(i) {
					if !near(float64(got), float64(twin.Row(i)[j]), tolerance) || got != alone.Row(i)[j] {
						t.Fatalf("MulAdd %s: [%d][%d] is %v, alone %v, in Go %v", name, i, j, got, alone.Row(i)[j], twin.Row(i)[j])
					}
				}
			}

			Dots(a, twin, b)
			single := make([]T, depth)
			for i := range rows {
				Dots(AsRow(single), twin.RowRange(i, i+1), b)
				for k, got := range a.Row(i) {
					if want := Dot(twin.Row(i), b.Row(k)); !near(float64(got), float64(want), 30*tolerance) || got != single[k] {
						t.Fatalf("Dots %s: [%d][%d] is %v, alone %v, in Go %v", name, i, k, got, single[k], want)
					}
				}
			}
			if !cIntact() || !aIntact() {
				t.Fatalf("%s: wrote outside the result", name)
			}
		}
	}
}

func TestProductsMatchTheirTwinsAndIgnoreOtherRows(t *testing.T) {
	everySet(t, func(t *testing.T) {
		checkProducts[float32](t, 1e-5)
		checkProducts[float64](t, 2e-14)
	})
}

func TestElementwiseKernelsMatchTheStandardLibrary(t *testing.T) {
	everySet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 4))
		for n := range 3 * Padding {
			for offset := range Padding {
				in, _ := guarded[float64](rng, 1, n, rng.IntN(Padding))
				out, intact := guarded[float64](rng, 1, n, offset)
				small, smallIntact := guarded[float32](rng, 1, n, offset)
				x, y, wantF := in.Row(0), make([]float64, n), 0.0
				for i := range x {
					x[i] *= math.Pow(10, 4*rng.Float64()-2)
					y[i] = float64(rng.IntN(2))
					wantF += y[i]*x[i] - math.Log1p(math.Exp(x[i]))
				}
				check := func(name string, want func(i int) (value, tolerance float64)) {
					for i, got := range out.Row(0) {
						if value, tolerance := want(i); !near(got, value, tolerance) {
							t.Fatalf("%s(%v) = %v, want %v", name, x[i], got, value)
						}
					}
					if !intact() || !smallIntact() {
						t.Fatalf("%s wrote outside %d elements", name, n)
					}
				}

				Exp(out.Row(0), x)
				check("Exp", func(i int) (float64, float64) { return math.Exp(x[i]), 8 * epsilon * math.Exp(x[i]) })
				Convert(small.Row(0), x)
				Convert(out.Row(0), small.Row(0))
				check("Convert", func(i int) (float64, float64) { return float64(float32(x[i])), 0 })
				if f := Logistic(out.Row(0), x, y); !near(f, wantF, 1e-12) {
					t.Fatalf("Logistic of %d elements = %v, want %v", n, f, wantF)
				}
				check("Logistic", func(i int) (float64, float64) { return y[i] - 1/(1+math.Exp(-x[i])), 8 * epsilon })
			}
		}
	})
}

func TestElementwiseKernelsAtTheExtremes(t *testing.T) {
	everySet(t, func(t *testing.T) {
		out := make([]float64, 5000)
		for x, want := range map[float64]float64{1e9: math.Exp(709), math.Inf(-1): math.Exp(-708), 0: 1} {
			Exp(out, slices.Repeat([]float64{x}, Padding))
			if !near(out[0], want, 8*epsilon*want) {
				t.Errorf("Exp(%v) = %v, want %v", x, out[0], want)
			}
		}
		nans, zeros := slices.Repeat([]float64{math.NaN()}, Padding), make([]float64, len(out))
		Exp(out, nans)
		if !math.IsNaN(out[0]) {
			t.Errorf("Exp(NaN) = %v", out[0])
		}
		if f := Logistic(out, nans, zeros); !math.IsNaN(f) {
			t.Errorf("Logistic(NaN) = %v", f)
		}
		if f := Logistic(out, zeros, zeros); !near(f, -5000*math.Ln2, 1e-9) {
			t.Errorf("Logistic of 5000 zeros = %v", f)
		}
	})
}

func TestCorrelateMatchesTheDefinition(t *testing.T) {
	everySet(t, func(t *testing.T) {
		rng, lags := rand.New(rand.NewPCG(5, 6)), CorrelationLags()
		x, y := make([]float64, 77+2*lags), make([]float64, 77+2*lags)
		for i := range y {
			y[i] = rng.NormFloat64()
		}
		for i := range 77 {
			x[lags+i] = rng.NormFloat64()
		}
		out := make([]float64, lags)
		Correlate(out, x, y)
		for k, got := range out {
			if want := Dot(x[lags:lags+77], y[lags+k:]); !near(got, want, 1e-12) {
				t.Fatalf("lag %d is %v, want %v", k, got, want)
			}
		}
	})
}

func TestGemmMatchesTheDefinition(t *testing.T) {
	everySet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(7, 8))
		for variant := range 16 {
			p := Product{Subtract: variant&1 != 0, TransposeB: variant&2 != 0, LowerOnly: variant&4 != 0}
			rows, cols, depth := 1+rng.IntN(130), 1+rng.IntN(90), 1+rng.IntN(260)
			c, intact := guarded[float64](rng, rows, cols, 1)
			a, _ := guarded[float64](rng, rows, depth, 2)
			columns, _ := guarded[float64](rng, cols, depth, 3)
			b, sign, before := columns, 1.0, clone(c)
			if !p.TransposeB {
				b = columns.Transposed()
			}
			if p.Subtract {
				sign = -1
			}
			Gemm(c, a, b, p)
			for i := range rows {
				for j := range cols {
					want := before.Row(i)[j] + sign*Dot(a.Row(i), columns.Row(j))
					if (j <= i || !p.LowerOnly) && !near(c.Row(i)[j], want, 1e-12) {
						t.Fatalf("%+v: [%d][%d] is %v, want %v", p, i, j, c.Row(i)[j], want)
					}
				}
			}
			if !intact() {
				t.Fatalf("%+v wrote outside the result", p)
			}
		}
	})
}
