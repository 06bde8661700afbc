package viz

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gradlab/internal/testkit"
)

func TestRankHistogramsShowChainsApartAndNotTies(t *testing.T) {
	for name, c := range map[string]struct{ chain, sorted, want []float64 }{
		"the lower half": {[]float64{2, 1, 4, 3}, []float64{1, 2, 3, 4, 5, 6, 7, 8}, []float64{2, 2, 0, 0}},
		"two values":     {[]float64{0, 0, 1, 0}, []float64{0, 0, 0, 0, 0, 0, 1, 1}, []float64{1, 1, 1, 1}},
	} {
		got := rankHistogram(c.chain, c.sorted, 4, nil)
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return testkit.Near(a, b, 1e-12) }) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestTheAutocorrelationOfAFileIsThatOfItsProcess(t *testing.T) {
	random, chain := rand.New(rand.NewPCG(1, 2)), make([]float64, 20_000)
	for i := 1; i < len(chain); i++ {
		chain[i] = -0.6*chain[i-1] + random.NormFloat64()
	}
	f := Chains{Draws: [][]float64{chain}}.autocorrelations()
	if rho := f.Marks[1].Y; !testkit.Near(rho[1], -0.6, 0.02) || !testkit.Near(rho[2], 0.36, 0.03) || f.Y.Min > rho[1] {
		t.Errorf("got %v, on an axis from %v", rho[:3], f.Y.Min)
	}
}

func TestTheChainThatStandsApartIsDrawnThoughItIsNotAmongTheFirst(t *testing.T) {
	draws := slices.Repeat([][]float64{{1, 2, 3}}, 12)
	draws[10] = []float64{70, 80, 90}
	if f := (Chains{Draws: draws, Apart: 11}).trace(); f.Marks[len(f.Marks)-1].Label != "chain 11" || f.Y.Max < 90 {
		t.Errorf("the last mark is %q, on an axis up to %v", f.Marks[len(f.Marks)-1].Label, f.Y.Max)
	}
}

func TestAnyChainsGiveAFigureOrAReason(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	values := []func() float64{
		random.NormFloat64, math.NaN, func() float64 { return 0 }, func() float64 { return math.MaxFloat64 * (2*random.Float64() - 1) },
		func() float64 { return 1 / float64(random.IntN(3)) },
	}
	for _, value := range values {
		for _, shape := range [][2]int{{1, 1}, {1, 50}, {4, 12}, {11, 1500}} {
			draws := make([][]float64, shape[0])
			for c := range draws {
				for range shape[1] {
					draws[c] = append(draws[c], value())
				}
			}
			for _, plot := range ChainPlots {
				f := plot.Build(Chains{Name: "mu", Draws: draws})
				if _, err := json.Marshal(f); err != nil || f.Alt == "" || (f.Empty == "") == (f.Marks == nil) {
					t.Errorf("%s of %v chains and draws like %v: %q, %v", plot.Name, shape, draws[0][0], f.Alt, err)
				}
			}
		}
	}
}
