package judge

import (
	"math"
	"math/rand/v2"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/trace"
)

// swinging is right for independent standard normals, but goes nearly to the other side at each step, as Hamiltonian paths
// of half a turn do. Its means are then very precise, and its sds are not. Only the first pass's figures are filled in.
func swinging(noise *rand.Rand, variables, draws int) *Summary {
	const rho = -0.9
	t := trace.Trace{Draws: draws, Rows: variables, Fields: 1, Exact: func(int) (float64, float64) { return 0, 1 }}
	series := make([][]float64, variables)
	for i := range series {
		for x := noise.NormFloat64(); len(series[i]) < draws; x = rho*x + math.Sqrt(1-rho*rho)*noise.NormFloat64() {
			series[i] = append(series[i], x)
		}
	}
	t.Chains = []trace.Chain{{Read: trace.InMemory(series)}}
	s, tasks, _ := Summarise(t, Options{SlowestOnly: true})
	for _, task := range tasks {
		if err := task(new(Scratch)); err != nil {
			panic(err)
		}
	}
	return s
}

func TestAnErrorFromAFewBatchesIsNotTakenAsExact(t *testing.T) {
	races, alarms, noise := testkit.Size(200, 3000), 0, rand.New(rand.NewPCG(1, 2))
	for range races {
		if swinging(noise, 40, 600).gapFromClosedForm().beyondChance(1) {
			alarms++
		}
	}
	t.Log(alarms, "of", races)
	if 100*alarms > races {
		t.Errorf("%d of %d right samplers were said to have the wrong posterior", alarms, races)
	}
}
