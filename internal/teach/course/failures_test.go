package course

import (
	"math"
	"testing"

	"gradlab/internal/engine/random"
)

// whereLeapsExplode follows leaps of 0.5 across the funnel at each height.
func whereLeapsExplode(_ *testing.T, seed int64) []float64 {
	const delta = 0.5
	growth := func(height float64) float64 {
		x, momentum := 1.0, 0.0
		for range 200 {
			momentum -= delta / 2 * x * math.Exp(-height)
			x += delta * momentum
			momentum -= delta / 2 * x * math.Exp(-height)
		}
		return math.Abs(x)
	}
	edge, below, draws := solve(growth, 10, -3.5, 0), 0.0, normals(seed, 20_000)
	for _, z := range draws {
		if 3*z < edge {
			below++
		}
	}
	return []float64{edge, below / float64(len(draws))}
}

func chainsInOneMode(_ *testing.T, seed int64) (shares []float64) {
	const runs = 50_000
	source := random.New(seed, "exercise", 0)
	for _, chains := range []int{4, 8} {
		agreeing := 0.0
		for range runs {
			if sides := source.Uint64() >> (64 - chains); sides == 0 || sides == 1<<chains-1 {
				agreeing++
			}
		}
		shares = append(shares, agreeing/runs)
	}
	return shares
}
