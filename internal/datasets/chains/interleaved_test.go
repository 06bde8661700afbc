package chains

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// tableOf writes columns under a header.
func tableOf(header string, columns ...[]float64) string {
	var file strings.Builder
	file.WriteString(header)
	for row := range columns[0] {
		between := "\n"
		for _, column := range columns {
			fmt.Fprint(&file, between, column[row])
			between = ","
		}
	}
	return file.String()
}

func series(length int, next func(t int) float64) []float64 {
	values := make([]float64, length)
	for t := range values {
		values[t] = next(t)
	}
	return values
}

// autoregression is stationary, with a variance of 1.
func autoregression(random *rand.Rand, length int, phi float64) []float64 {
	x := random.NormFloat64()
	return series(length, func(int) float64 {
		x = phi*x + math.Sqrt(1-phi*phi)*random.NormFloat64()
		return x
	})
}

// walkers returns their flattened rows. Each has a mean of its own, with the given spread.
func walkers(random *rand.Rand, count, steps int, phi, spread float64) []float64 {
	rows := make([]float64, count*steps)
	for w := range count {
		mean := spread * (float64(w) - float64(count)/2) / float64(count)
		for t, x := range autoregression(random, steps, phi) {
			rows[t*count+w] = mean + x
		}
	}
	return rows
}

func TestInterleavedChainsAreParted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		count, steps int
		phi, spread  float64
	}{{2, 2000, 0.9, 0}, {3, 1000, 0.5, 0}, {4, 1000, 0, 5}, {32, 200, 0.95, 3}, {250, 30, 0.9, 0}} {
		a, b := walkers(random, c.count, c.steps, c.phi, c.spread), walkers(random, c.count, c.steps, c.phi, c.spread)
		step := series(len(a), func(row int) float64 { return float64(row / c.count) })
		set := setOf(t, tableOf("step,a,b", step, a, b)+"\n9999,0.5,0.5")
		if len(set.Origins) != c.count || namesOf(set) != "a b" || !strings.Contains(strings.Join(set.Doubts, ""), fmt.Sprint(c.count, " interleaved chains")) {
			t.Errorf("%+v: got %v and %v", c, set.Notes, set.Doubts)
		} else if !slices.Equal(set.Variables[1].Chains[1], everyNth(b, 1, c.count)) || !strings.Contains(strings.Join(set.Notes, ""), "last 1 row") {
			t.Errorf("%+v: the second chain has other draws, or the notes are %v", c, set.Notes)
		}
	}
}

func TestWalkersThatDriftTogetherArePartedInEveryFile(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	file := func() string {
		rows := walkers(random, 10, 300, 0.95, 0)
		return tableOf("a,diverging", series(3000, func(row int) float64 { return rows[row] + float64(row/10)/20 }),
			series(3000, func(row int) float64 { return float64(row % 10 / 9) }))
	}
	set := setOf(t, file(), file())
	if len(set.Origins) != 20 || set.Origins[19].Name(20) != "20 (2.csv, where it is chain 10)" || slices.Min(set.Origins[19].Divergent) != 1 {
		t.Errorf("got %v", set.Notes)
	}
}

func TestRowsThatMayBeInterleavedAreOnlyDoubted(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	rows := walkers(random, 8, 200, 0.9, 0)
	for _, file := range []string{tableOf("a,b", rows, autoregression(random, 1600, 0)), tableOf("chain,a", make([]float64, 1600), rows)} {
		if set := setOf(t, file); len(set.Origins) != 1 || !strings.Contains(strings.Join(set.Doubts, ""), "8 interleaved chains, as when an ensemble's walkers are flattened, but") {
			t.Errorf("got %v and %v", set.Notes, set.Doubts)
		}
	}
}

// ordinaryChains are what one sampler's draws may look like.
var ordinaryChains = map[string]func(random *rand.Rand, length int) []float64{
	"independent": func(r *rand.Rand, n int) []float64 { return autoregression(r, n, 0) },
	"slow":        func(r *rand.Rand, n int) []float64 { return autoregression(r, n, 1-math.Pow(10, -3*r.Float64())) },
	"antithetic":  func(r *rand.Rand, n int) []float64 { return autoregression(r, n, -r.Float64()) },
	"overrelaxed": func(r *rand.Rand, n int) []float64 {
		sin, cos := math.Sincos(math.Pi * r.Float64())
		damping, x, y := 1-math.Pow(10, -2*r.Float64()), 0.0, 0.0
		return series(n, func(int) float64 {
			x, y = damping*(cos*x-sin*y)+r.NormFloat64(), damping*(sin*x+cos*y)+r.NormFloat64()
			return x
		})
	},
	"heavy tails": func(r *rand.Rand, n int) []float64 {
		return series(n, func(int) float64 { return r.NormFloat64() / r.NormFloat64() })
	},
	"Metropolis": func(r *rand.Rand, n int) []float64 {
		x, step := 8.0, math.Pow(10, 2*r.Float64()-1)
		return series(n, func(int) float64 {
			if y := x + step*r.NormFloat64(); math.Log(r.Float64()) < (x*x-y*y)/2 {
				x = y
			}
			return x
		})
	},
	"counts": func(r *rand.Rand, n int) []float64 {
		x, scale := autoregression(r, n, r.Float64()), 5*r.Float64()
		return series(n, func(t int) float64 { return math.Round(scale * x[t]) })
	},
	"rare": func(r *rand.Rand, n int) []float64 {
		return series(n, func(int) float64 { return math.Floor(r.Float64() + 3/float64(n)) })
	},
}

func TestOrdinaryChainsRaiseNoDoubt(t *testing.T) {
	for name, simulate := range ordinaryChains {
		random, doubted, files := rand.New(rand.NewPCG(7, 8)), 0, testkit.Size(40, 1000)
		for i := range files {
			length := []int{50, 200, 1000, 4000}[i%4]
			set := setOf(t, tableOf("a,b", simulate(random, length), simulate(random, length)))
			if set.Doubts != nil || namesOf(set) != "a b" {
				doubted++
			}
		}
		if t.Logf("%s: %d of %d files", name, doubted, files); doubted > files/500 {
			t.Errorf("%s: %d of %d files were doubted", name, doubted, files)
		}
	}
}
