package chains

import (
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestCountsAndClocksAreSetAsideThoughTheirStepsAreUneven(t *testing.T) {
	values := series(40, func(t int) float64 { return float64(t*7%5) + 0.5 })
	for header, c := range map[string]struct {
		at           func(t int) float64
		names, noted string
	}{
		"[ID: 1]\nGen,mu": {func(t int) float64 { return float64(max(1, 100*t)) }, "mu", `bookkeeping: "Gen".`},
		"calls,mu":        {func(t int) float64 { return float64(9*t + t%4) }, "mu", "by uneven steps from line 6"},
		"state,mu":        {func(t int) float64 { return float64(max(1, 100*(t%20))) }, "mu", "2 chains of 20 draws"},
		"time,mu":         {func(t int) float64 { return 0.25 * float64(t/2) }, "mu", `bookkeeping: "time".`},
		"drifting,mu":     {func(t int) float64 { return float64(7 + t/2) }, "drifting mu", ""},
		"running away,mu": {func(t int) float64 { return 0.3 + float64(t) }, "running away mu", ""},
		"sample,mu":       {func(t int) float64 { return float64(t / 33) }, "sample mu", ""},
	} {
		set := testkit.Must(read(Reader{}, tableOf(header, series(40, c.at), values)))(t)
		if namesOf(set) != c.names || !strings.Contains(strings.Join(set.Notes, ""), c.noted) {
			t.Errorf("%s: got %s, and %v", header, namesOf(set), set.Notes)
		}
	}
}
