package judge

import (
	"slices"
	"strings"
	"testing"

	"gradlab/internal/trace"
)

// thousandPaths have the value so many times, and are otherwise 0.
func thousandPaths(times int, value float64) []float64 {
	return append(slices.Repeat([]float64{value}, times), make([]float64, 1000-times)...)
}

func TestAnotherProgramsPathsAreHeldToOurThresholds(t *testing.T) {
	sound := []Diagnosis{{Variable: "sound", Rhat: 1.001, Bulk: 900, Tail: 800}}
	for _, c := range []struct {
		chains  []trace.Origin
		concern Concern
		warning string
	}{
		{[]trace.Origin{{Paths: trace.Paths{Divergent: thousandPaths(0, 1), Depths: thousandPaths(1000, 9)}}}, NoConcern, ""},
		{[]trace.Origin{{Paths: trace.Paths{Divergent: thousandPaths(1, 1)}}}, SomeDivergences, "1 of 1,000 paths after burn-in diverged, so"},
		{[]trace.Origin{{Paths: trace.Paths{Divergent: thousandPaths(10, 1)}}}, SomeDivergences, "10 of 1,000"},
		{[]trace.Origin{{Paths: trace.Paths{Divergent: thousandPaths(11, 1)}}, {File: "no statistics"}}, ManyDivergences, "11 of 1,000"},
		{[]trace.Origin{{Paths: trace.Paths{Divergent: thousandPaths(2, 1)}}, {File: "b.csv", Paths: trace.Paths{Divergent: thousandPaths(40, 1)}}}, ManyDivergences, "40 of them in chain 2 (b.csv)"},
		{[]trace.Origin{{Paths: trace.Paths{Divergent: []float64{1, 0}}}, {Paths: trace.Paths{Divergent: thousandPaths(40, 1)}}}, ManyDivergences, "diverged, so"},
		{[]trace.Origin{{Paths: trace.Paths{Depths: thousandPaths(100, 6), MaxDepth: 6}}}, NoConcern, ""},
		{[]trace.Origin{{Paths: trace.Paths{Depths: thousandPaths(101, 6), MaxDepth: 6}}}, SaturatedDepth, "101 of 1,000"},
		{[]trace.Origin{{Paths: trace.Paths{Depths: thousandPaths(900, 10), MaxDepth: 15}}}, NoConcern, ""},
		{[]trace.Origin{{Paths: trace.Paths{Depths: thousandPaths(900, 10)}}}, SaturatedDepth, "taken to be 10"},
		{[]trace.Origin{{Paths: trace.Paths{Depths: thousandPaths(900, 10)}}, {Paths: trace.Paths{Depths: thousandPaths(1, 12)}}}, NoConcern, ""},
		{[]trace.Origin{{Paths: trace.Paths{Saturated: thousandPaths(500, 1)}}}, SaturatedDepth, "500 of 1,000"},
	} {
		r := ReadDraws(sound, c.chains, nil)
		if fine := c.concern == NoConcern; r.Worst != c.concern || !strings.Contains(strings.Join(r.Warnings, ""), c.warning) ||
			(r.Warnings == nil) != fine || strings.Contains(r.Headline, "no fault") != fine {
			t.Errorf("want %d and %q, got %+v", c.concern, c.warning, r)
		}
	}
	if r := ReadDraws(sound, make([]trace.Origin, 2), []string{"A doubt."}); r.Worst != DoubtfulLayout || !slices.Equal(r.Warnings, []string{"A doubt."}) {
		t.Errorf("a doubt gave %+v", r)
	}
}
