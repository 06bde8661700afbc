package viz

import (
	"math"
	"strings"
	"testing"
)

func TestAShortScoreAxisKeepsItsPowersOfTen(t *testing.T) {
	shown := func(a Axis, length int) string {
		var labels []string
		for _, tick := range ScoreTicks(a) {
			if tick.Needs > 0 && tick.Needs <= length {
				labels = append(labels, tick.Label)
			}
		}
		return strings.Join(labels, " ")
	}
	for length, want := range map[int]string{4: "10k 50k", 8: "5k 10k 50k", 12: "5k 10k 20k 50k"} {
		if got := shown(Axis{Min: 4500, Max: 55000, Log: true}, length); got != want {
			t.Errorf("an axis of %d em has %q", length, got)
		}
	}
	for low := 1e-6; low < 1e8; low *= 1.7 {
		for decades := 1.0; decades < 9; decades += 0.3 {
			if a := (Axis{Min: low, Max: low * math.Pow(10, decades), Log: true}); shown(a, scoreAxisLengths[0]) == "" {
				t.Errorf("a short axis from %g to %g has no label", a.Min, a.Max)
			}
		}
	}
}
