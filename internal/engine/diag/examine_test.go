package diag

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gradlab/internal/testkit"
)

// chainsOf makes four.
func chainsOf(length int, at func(chain, t int) float64) (chains [][]float64) {
	for c := range 4 {
		chains = append(chains, make([]float64, length))
		for t := range length {
			chains[c][t] = at(c, t)
		}
	}
	return chains
}

func TestAChainThatKeepsStillIsStuckUnlessItsVariableIsDiscreteAndQuiet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	now := func(happens bool, value float64) float64 {
		if happens {
			return value
		}
		return 0
	}
	for name, c := range map[string]struct {
		at      func(chain, t int) float64
		stuck   []int
		hasRhat bool
	}{
		"a rare indicator":      {func(c, t int) float64 { return now(c == 1 && t == 0, 1) }, nil, true},
		"as many 0s as 1s":      {func(c, t int) float64 { return float64((t/5 + c) % 2) }, nil, true},
		"spike and slab":        {func(c, t int) float64 { return now(t%300 == 7*c+9 && c > 0, random.NormFloat64()) }, nil, true},
		"a busy indicator":      {func(c, _ int) float64 { return now(c != 2 && random.IntN(20) == 0, 1) }, []int{2}, true},
		"a real number":         {func(c, _ int) float64 { return now(c != 3, random.NormFloat64()) }, []int{3}, true},
		"all frozen at a start": {func(c, t int) float64 { return now(t > 990+c, 0.3) }, []int{0, 1, 2, 3}, false},
	} {
		e := new(Workspace).Examine(chainsOf(1000, c.at))
		if !slices.Equal(e.Stuck, c.stuck) || math.IsNaN(e.Rhat+e.Bulk+e.Tail) == c.hasRhat || (e.Reason == "") != (c.stuck == nil) {
			t.Errorf("%s: got %+v", name, e)
		}
	}
}

func TestHalfChainsThatAreConstantAndDifferHaveAnInfiniteRhat(t *testing.T) {
	if e := new(Workspace).Examine(chainsOf(101, func(c, _ int) float64 { return float64(c / 3) })); !math.IsInf(e.Rhat, 1) || e.Reason == "" {
		t.Errorf("got %+v", e)
	}
}

func TestTheOutlierIsAChainThatDiffersAndNotOneOfManySlowOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var w Workspace
	for name, change := range map[string]func(x float64, t int) float64{
		"shifted":  func(x float64, _ int) float64 { return x + 1.5 },
		"narrow":   func(x float64, _ int) float64 { return x / 10 },
		"drifting": func(x float64, t int) float64 { return x + float64(t-250)/80 },
	} {
		chains := chainsOf(500, func(c, t int) float64 {
			if c == 2 {
				return change(random.NormFloat64(), t)
			}
			return random.NormFloat64()
		})
		if chain, found := w.Outlier(chains, w.Examine(chains).Rhat); !found || chain != 2 {
			t.Errorf("%s: got %d, %v", name, chain, found)
		}
	}
	twoModes := chainsOf(500, func(c, _ int) float64 { return float64(c/2*5) + random.NormFloat64() })
	if _, found := w.Outlier(twoModes, w.Examine(twoModes).Rhat); found {
		t.Error("one of two pairs was singled out")
	}
	named, trials := 0, testkit.Size(200, 5000)
	for range trials {
		x := 0.0
		slow := chainsOf(300, func(int, int) float64 { x = 0.95*x + random.NormFloat64(); return x })
		if rhat := w.Examine(slow).Rhat; rhat > 1.05 {
			if _, found := w.Outlier(slow, rhat); found {
				named++
			}
		}
	}
	if t.Logf("%d of %d", named, trials); named > trials/50 {
		t.Errorf("a chain that was as slow as the others was named %d times in %d", named, trials)
	}
}
