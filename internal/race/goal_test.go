package race_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestMaxSecondsEndsASamplerThatFallsShortAndSaysSo(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mala"}, {"name": "pcn"}], "chains": 2, "burn_in": 500, "draws": 100, "max_seconds": 1}`
	result := meteredResult(t, spec, 10*microsecond, 250*microsecond, 10_000*microsecond)
	if quick := result.Samplers[0]; !quick.Reliable || quick.Seconds > 0.1 {
		t.Errorf("mgrad took %v s: %s", quick.Seconds, quick.Warning)
	}
	for _, s := range result.Samplers[1:] { // pcn's time ends in its burn-in
		if s.Reliable || !testkit.Near(s.Seconds, 1.02, 0.02+1e-9) || !strings.Contains(fmt.Sprint(s.Notes), "each chain has used its 1 s") {
			t.Errorf("%s took %v s, with the notes %q", s.Label, s.Seconds, s.Notes)
		}
	}
}

func TestAnEqualTimeRaceGivesNoSamplerALargerShareOfBurnIn(t *testing.T) {
	p := testkit.Must(race.Builder{}.Plan(t.Context(), fixture.Draft(t, `{"dataset": "regression-0.01", "samplers": [{"name": "mgrad"}, {"name": "pcn"}], "equal_seconds": 0.05}`, nil)))(t)
	for _, e := range p.Entries {
		if rounding := 3.0; !testkit.Near(float64(e.BurnIn), 2*float64(e.Draws), rounding) {
			t.Errorf("%s has a burn-in of %d for %d draws", e.Label, e.BurnIn, e.Draws)
		}
	}
}

func TestPaceIsACap(t *testing.T) {
	began := time.Now()
	finish(t, start(t, `{"dataset": "regression-1", "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 110, "pace": 300}`))
	if took := time.Since(began); took < time.Second/3 {
		t.Errorf("110 iterations at 300 a second took %v", took)
	}
}
