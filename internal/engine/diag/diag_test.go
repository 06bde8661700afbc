package diag

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

// expected.csv is from R: posterior 1.4.0, and initseq of mcmc 0.9.7 averaged over the chains.
func TestMatchesR(t *testing.T) {
	draws := testkit.Columns(t, "testdata/draws.csv")
	file := testkit.Must(os.Open("testdata/expected.csv"))(t)
	defer file.Close()
	expected := testkit.Must(csv.NewReader(file).ReadAll())(t)
	var w Workspace
	for _, row := range expected[1:] {
		s := w.Summarise(slices.Collect(slices.Chunk(draws[row[0]], 500)))
		for k, got := range []float64{s.Geyer, s.Bulk, s.Tail, s.Rhat, s.MCSE} {
			if row[k+1] == "NA" {
				if !math.IsNaN(got) || s.Reason == "" {
					t.Errorf("%s of %s is %v, want undefined with a reason", expected[0][k+1], row[0], got)
				}
			} else if want := testkit.Must(strconv.ParseFloat(row[k+1], 64))(t); !testkit.Near(got, want, 1e-6*want) {
				t.Errorf("%s of %s is %v, want %v", expected[0][k+1], row[0], got, want)
			}
		}
	}
}

func autoregression(n int, phi float64) []float64 {
	x, source := make([]float64, n), random.New(1, "", n)
	source.Normals(x)
	for t := 1; t < n; t++ {
		x[t] += phi * x[t-1]
	}
	return x
}

func TestBothRoutesToAutocovariancesMatchTheDefinition(t *testing.T) {
	for _, n := range []int{12, 13, 97, 500, 2*directPairs + 501} {
		x := autoregression(n, 0.99)
		mean, covariances := stat.Mean(x, nil), make([]float64, n)
		for k := range n {
			for i := range n - k {
				covariances[k] += (x[i] - mean) * (x[i+k] - mean) / float64(n)
			}
		}
		for k, got := range Autocorrelation(x) {
			if !testkit.Near(got, covariances[k]/covariances[0], 1e-12) {
				t.Fatalf("n = %d: ρ[%d] = %v, want %v", n, k, got, covariances[k]/covariances[0])
			}
		}
		var pairs pairSums
		pairs.reset(x, n, nil)
		for k := range n / 2 {
			if got, want := pairs.pair(k), covariances[2*k]+covariances[2*k+1]; !testkit.Near(got, want, 1e-12*covariances[0]) {
				t.Fatalf("n = %d: pair %d = %v, want %v", n, k, got, want)
			}
		}
	}
}

func TestDegenerateChainsGetAReasonAndNoESS(t *testing.T) {
	good := autoregression(100, 0)
	for reason, chains := range map[string][][]float64{
		"too few draws":       {{1, 2, 3}},
		"chain 2 is constant": {good, make([]float64, 100)},
		"nearly frozen":       {append(make([]float64, 99), 1)},
		"not finite":          {append(slices.Clone(good), math.NaN())},
		"chain 1 has a value": {append([]float64{math.Inf(1)}, good[1:]...), good},
	} {
		if s := new(Workspace).Summarise(chains); !strings.Contains(s.Reason, reason) || !math.IsNaN(s.Geyer) || !math.IsNaN(s.Bulk) || !math.IsNaN(s.Rhat) {
			t.Errorf("want %q, got %+v", reason, s)
		}
	}
}

func TestRankerSortsAnyFiniteValues(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 1), rapid.Just(0.5)), 1, 300).Draw(t, "values")
		var r ranker
		r.sort(values)
		for i, want := range slices.Sorted(slices.Values(values)) {
			if got := r.sorted[i]; got.value != want || values[got.index] != want {
				t.Fatalf("place %d holds %v, want %v", i, got, want)
			}
		}
	})
}

func BenchmarkSummarise(b *testing.B) {
	for _, phi := range []float64{0.7, 0.99} {
		chains := [][]float64{autoregression(5000, phi)}
		b.Run(strconv.FormatFloat(phi, 'g', -1, 64), func(b *testing.B) {
			var w Workspace
			for b.Loop() {
				w.Summarise(chains)
			}
		})
	}
}

func TestRareIndicatorsMatchTheDenseRoute(t *testing.T) {
	x := autoregression(900, 0.9)
	var w Workspace
	var ones []draw
	indicator := make([]float64, len(x))
	for i, v := range x {
		if v > 3 {
			ones, indicator[i] = append(ones, draw{index: i}), 1
		}
	}
	if want := w.pooledESS(indicator, 300); !w.rare.reset(ones, 3, 300) || !testkit.Near(w.indicatorESS(ones, x, 300), want, 1e-9) {
		t.Errorf("got %v, want %v", w.indicatorESS(ones, x, 300), want)
	}
}
