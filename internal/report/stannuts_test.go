package report_test

import (
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// reportsLikeNUTS adds the statistics of NUTS to another sampler's steps. Each rejection is a divergence at depth 7.
type reportsLikeNUTS struct{ sampler.Transition }

func (k reportsLikeNUTS) Step(w *sampler.Walker) {
	k.Transition.Step(w)
	depth, leapfrogs, divergent := 2.0, 3.0, 0.0
	if !w.Report.Accepted {
		depth, leapfrogs, divergent = 7, 127, 1
	}
	w.Report.Set("treedepth", depth)
	w.Report.Set("n_leapfrog", leapfrogs)
	w.Report.Set("divergent", divergent)
	w.Report.Set("energy", -w.F)
}

// addHamiltonian lists a sampler with some of those statistics, for the length of a test.
func addHamiltonian(t *testing.T, name string, statistics ...string) {
	mgrad, _ := sampler.Find("mgrad")
	definition := sampler.Definition{
		Name: name, Target: mgrad.Target,
		New: func(e *model.Evaluator, o sampler.Options) sampler.Transition {
			return reportsLikeNUTS{mgrad.New(e, o)}
		},
	}
	for _, statistic := range statistics {
		definition.Statistics = append(definition.Statistics, sampler.Statistic{Name: statistic, StanColumn: statistic + "__"})
	}
	if slices.Contains(statistics, "treedepth") {
		definition.Settings = []sampler.Setting{{Name: "max_depth", Whole: true, Default: 7, Low: 1, High: 12}}
	}
	before := sampler.All
	sampler.All = append(slices.Clip(before), definition)
	t.Cleanup(func() { sampler.All = before })
}

func TestStanFilesWithTheColumnsOfNUTSHaveItsLayout(t *testing.T) {
	addHamiltonian(t, "tree", "treedepth", "n_leapfrog", "divergent", "energy")
	addHamiltonian(t, "static", "n_leapfrog", "divergent", "energy")
	run := advanced(t, `{"samplers": [{"name": "tree"}, {"name": "static"}], "chains": 2, "burn_in": 100, "draws": 200}`)
	archive := stanZip(t, run, "hamiltonian.zip")

	text := entryText(t, archive, "tree-1.csv")
	const layout = `\nlp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,x\.1,.*\n# Adaptation terminated\n# Step size = (.+)\n`
	if numberIn(t, text, layout) != run.Samplers[0].Chains[0].Traces().Delta[100] || numberIn(t, text, `max_depth = (\d+)`) != 7 {
		t.Errorf("got\n%.900s", text)
	}
	if got, want := strings.Count(text, ",7,127,1,"), 200-run.Samplers[0].Chains[0].State().Accepted; got != want || want == 0 {
		t.Errorf("%d draws diverge, not %d", got, want)
	}
	if text := entryText(t, archive, "static-1.csv"); strings.Contains(text, "unit_e") || !strings.Contains(text, ",n_leapfrog__,divergent__,energy__,x.1,") {
		t.Errorf("without a tree it needs no placeholder, but got\n%.900s", text)
	}
}

func TestOnlySamplersWithATreeDepthHaveTheSettingThatStanFilesGiveAsItsLimit(t *testing.T) {
	for _, d := range sampler.All {
		hasDepth := slices.ContainsFunc(d.Statistics, func(s sampler.Statistic) bool { return s.StanColumn == "treedepth__" })
		hasLimit := slices.ContainsFunc(d.Settings, func(s sampler.Setting) bool { return s.Name == "max_depth" })
		if hasDepth != hasLimit {
			t.Errorf("%s needs both the column treedepth__ and the setting max_depth, or neither", d.Name)
		}
	}
}
