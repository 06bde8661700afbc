package plan_test

import (
	"slices"
	"testing"

	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestAnOutsideEntryHasItsOwnChainsAndNoBurnInUnlessItSaysSo(t *testing.T) {
	p := fixture.Plan(t, `{"dataset": "motorcycle", "chains": 2, "burn_in": 70, "draws": 90,
		"samplers": [{"name": "pcn"}, {"name": "outside"}, {"name": "outside", "chains": 16, "burn_in": 5, "draws": 6}]}`)
	for i, want := range [][]int{{2, 70, 90}, {2, 0, 90}, {16, 5, 6}} {
		e := p.Entries[i]
		if got := []int{p.ChainsOf(e), e.BurnIn, e.Draws}; !slices.Equal(got, want) || e.IsOutside() != (i > 0) {
			t.Errorf("%s has the chains, burn-in and draws %v, and not %v", e.Label, got, want)
		}
	}
	settings := plan.Settings(plan.Used{Spec: p.Spec, Data: p.Data})
	chains := settings[slices.IndexFunc(settings, func(s plan.Setting) bool { return s.Name == plan.ChainsSetting })]
	testkit.ExpectText(t, "the chains", chains.Value, "2 for pcn and outside; 16 for outside-2")
}

func TestAnOutsideEntryRefusesWhatOnlyOursTake(t *testing.T) {
	const mine = `"samplers": [{"name": "outside", "label": "mine"`
	for fields, cause := range map[string]string{
		mine + `, "target": 0.5}]`:                     "samplers[0].target: mine is an outside entry",
		mine + `, "delta": 0.5}]`:                      "samplers[0].delta: mine is an outside entry",
		mine + `, "source": "x"}]`:                     "samplers[0].source: mine is an outside entry",
		mine + `, "max_depth": 5}]`:                    "samplers[0].max_depth: mine has no such setting",
		mine + `, "chains": 17}]`:                      "samplers[0].chains: takes a whole number from 1 to 16",
		mine + `, "chains": 0}]`:                       "samplers[0].chains: takes a whole number from 1 to 16",
		mine + `}], "until_ess": 100`:                  "until_ess: applies to gradlab's own samplers",
		mine + `}], "max_draws": 100`:                  "max_draws: applies to gradlab's own samplers",
		mine + `}], "equal_seconds": 1`:                "equal_seconds: applies to gradlab's own samplers",
		mine + `}], "model": {"lengthscales": "each"}`: "mine keeps θ fixed",
		`"samplers": [{"name": "pcn", "chains": 2}]`:   "samplers[0].chains: only an outside entry",
	} {
		_, err := plan.Check(testkit.Must(plan.ParseSpec([]byte(`{"dataset": "pima", `+fields+`}`)))(t), nil)
		testkit.ExpectError(t, fields, err, cause)
	}
}
