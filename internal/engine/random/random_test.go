package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestMatchesTheReferenceGenerator(t *testing.T) {
	s := Source{1, 2, 3, 4}
	for i, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386} {
		if got := s.Uint64(); got != want {
			t.Fatalf("output %d is %d, want %d", i, got, want)
		}
	}
}

func TestNormalsAreNormalIntoTheTails(t *testing.T) {
	const perSide, width = 90, 0.05 // the last bins hold everything beyond ±4.45
	s, draws := New(1, "test", 0), make([]float64, 1000)
	var counts [2 * perSide]float64
	total, lagged := 0.0, 0.0
	for range 20000 {
		s.Normals(draws)
		for i, x := range draws {
			counts[min(max(int(math.Floor(x/width))+perSide, 0), 2*perSide-1)]++
			lagged += x * draws[(i+1)%len(draws)]
			total++
		}
	}
	chiSquare, below := 0.0, 0.0
	for bin, count := range counts {
		upTo := distuv.UnitNormal.CDF(float64(bin+1-perSide) * width)
		if bin == len(counts)-1 {
			upTo = 1
		}
		expected := total * (upTo - below)
		chiSquare += (count - expected) * (count - expected) / expected
		below = upTo
	}
	if p := (distuv.ChiSquared{K: 2*perSide - 1}).Survival(chiSquare); !(p > 1e-3) {
		t.Errorf("χ² = %.0f, p = %g", chiSquare, p)
	}
	if z := lagged / math.Sqrt(total); !(math.Abs(z) < 4) {
		t.Errorf("neighbouring draws are correlated: z = %.1f", z)
	}
}

func BenchmarkThousandNormals(b *testing.B) {
	s, draws := New(1, "test", 0), make([]float64, 1000)
	for b.Loop() {
		s.Normals(draws)
	}
}
