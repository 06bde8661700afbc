package race_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gradlab/internal/judge"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// raceOnClock has the samplers share one clock and one core. The first is stalled at a step, unless that is 0.
func raceOnClock(t *testing.T, spec string, clock *fixture.BrowserClock, stallAt int, costs ...time.Duration) *race.Race {
	t.Helper()
	draft := fixture.Draft(t, spec, nil)
	for i := range draft.Samplers {
		clock.Meter(&draft.Samplers[i], costs[i], stallAt)
		stallAt = 0
	}
	p := testkit.Must(race.Builder{}.Plan(t.Context(), draft))(t)
	return race.New(p, draws.InMemory(), race.Options{Depth: race.RankingOnly, Machine: race.Machine{Cores: 1}})
}

func twinSpec(seed int) string {
	return fmt.Sprintf(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mgrad"}], "burn_in": 300, "draws": 2000, "seed": %d}`, seed)
}

var browserTicks = []time.Duration{100 * microsecond, time.Millisecond, 16667 * microsecond, 100 * time.Millisecond}

func TestTwinsRarelyHaveAWinnerOnABrowsersClock(t *testing.T) {
	testkit.Long(t)
	const races = 48
	winners, reliable := 0, 0
	for seed := range races {
		clock := &fixture.BrowserClock{Step: browserTicks[seed%4], Jitter: uint64(seed / 4 % 2 * seed)}
		cost := []time.Duration{microsecond / 2, 3 * microsecond, 40 * microsecond}[seed%3]
		result := finish(t, raceOnClock(t, twinSpec(seed), clock, 1+53*seed, cost, cost))
		if result.Winner != nil {
			winners++
		}
		if result.Samplers[0].Reliable && result.Samplers[1].Reliable {
			reliable++
		}
	}
	// At 5%, more than 7 of 48 have a chance of 0.002.
	if winners > 7 || reliable < races/2 {
		t.Errorf("%d races had %d winners, and in %d both twins were reliable", races, winners, reliable)
	}
	t.Logf("%d winners in %d races", winners, races)
}

func TestABrowsersClockFindsARealGapOrGivesWayToCounts(t *testing.T) {
	exact := untimed(t, finish(t, raceOnClock(t, twinSpec(1), &fixture.BrowserClock{}, 0, microsecond, microsecond)))
	for _, tick := range browserTicks {
		r := raceOnClock(t, twinSpec(1), &fixture.BrowserClock{Step: tick, Jitter: 1}, 700, 8*microsecond, 32*microsecond)
		result, j := finish(t, r), r.Analysis.Judge(judge.Seconds)
		if untimed(t, result) != exact {
			t.Errorf("a tick of %v changes the draws", tick)
		}
		if tick > time.Millisecond {
			expectVerdict(t, result, "", "too close to call", "clock is too coarse")
			if j.Cost.Name != "evaluations" || result.Samplers[0].Score.Value.Defined() {
				t.Errorf("a tick of %v is judged by %s, and its result scores %v", tick, j.Cost.Name, result.Samplers[0].Score)
			}
			continue
		}
		expectVerdict(t, result, "mgrad", "a second")
		noted := slices.ContainsFunc(j.Notes(), func(note string) bool { return strings.Contains(note, "blurs its clock") })
		if tick == time.Millisecond && !noted {
			t.Errorf("the notes are %q", j.Notes())
		}
	}
}

func TestBlurWidensTheInterval(t *testing.T) {
	width := func(tick time.Duration) float64 {
		score := finish(t, raceOnClock(t, twinSpec(1), &fixture.BrowserClock{Step: tick}, 0, microsecond, microsecond)).Samplers[0].Score
		return math.Log(float64(score.High / score.Low))
	}
	if sharp, blurred := width(0), width(time.Millisecond); !(blurred > 1.1*sharp) {
		t.Errorf("the interval's logarithm spans %v on a sharp clock, and %v on a blurred one", sharp, blurred)
	}
}
