package race_test

import (
	"encoding/json"
	"math"
	"testing"

	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func outsideRace(t testing.TB, spec string) *race.Race {
	t.Helper()
	return race.New(fixture.Plan(t, spec), draws.InMemory(), race.Options{})
}

// post sends the exact draws [from, to) of a chain of the entry "mine".
func post(t testing.TB, r *race.Race, chain, from, to int) int {
	t.Helper()
	return testkit.Must(r.Receive("mine", fixture.ExactBatch(r.Analysis.Plan, chain, from, to)))(t)
}

func TestAnOutsideEntryRacesBesideOurs(t *testing.T) {
	r := outsideRace(t, `{"dataset": "motorcycle", "burn_in": 200, "draws": 500,
		"samplers": [{"name": "mgrad"}, {"name": "outside", "label": "mine", "chains": 3, "burn_in": 100}]}`)
	done := make(chan error)
	go func() { done <- r.Run(t.Context()) }()
	for from := 0; from < 600; from += 150 {
		for chain := range 3 {
			if got := post(t, r, chain, from, from+150); got != from+150 {
				t.Fatalf("the chain has %d iterations after a batch from %d", got, from)
			}
		}
	}
	testkit.Must(0, <-done)(t)

	result := r.Analysis.Result()
	mine := result.Samplers[1]
	if mine.Draws != 500 || !mine.Reliable || len(mine.Notes) > 0 || !testkit.Near(mine.Seconds, 0.6, 1e-12) || mine.Work.Evaluations != 1200 {
		t.Errorf("its result is %+v", mine)
	}
	if mine.Delta.Defined() || mine.Acceptance.Defined() || mine.Work.Products.Defined() {
		t.Errorf("it has figures that it never reported: %+v", mine)
	}
	for i := range r.Analysis.Model.N() {
		if mean, sd, _ := r.Analysis.Model.ExactMarginal(i); !testkit.Near(mine.Mean[i], mean, 5*sd/math.Sqrt(1500)) {
			t.Errorf("x[%d] has the mean %g, and not %g", i, mine.Mean[i], mean)
		}
	}
	testkit.Must(json.Marshal(result))(t)
}
