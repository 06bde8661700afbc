package race_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
)

// faulty adds a divergence to another sampler's steps at each multiple of a period.
type faulty struct {
	sampler.Transition
	period float64
}

func (k faulty) Step(w *sampler.Walker) {
	k.Transition.Step(w)
	steps, diverged := 1.0, 0.0
	if earlier := w.Vectors["steps"]; earlier != nil {
		steps += earlier[0]
	}
	if steps == k.period {
		steps, diverged = 0, 1
	}
	w.Set("steps", []float64{steps})
	w.Report.Set(sampler.Divergences.Name, diverged)
}

// listFaulty lists a sampler that mixes well and yet diverges, for the length of a test.
func listFaulty(t *testing.T) {
	period := sampler.Setting{Name: "period", Whole: true, Default: 1, Low: 1, High: 1e6}
	d, _ := sampler.Find("split-hmc")
	sound := d.New
	d.Name, d.Settings = "faulty", []sampler.Setting{period}
	d.New = func(e *model.Evaluator, o sampler.Options) sampler.Transition {
		return faulty{sound(e, o), o.Number(period)}
	}
	before := sampler.All
	sampler.All = append(slices.Clip(before), d)
	t.Cleanup(func() { sampler.All = before })
}

func notesOf(s judge.SamplerResult) string { return strings.Join(s.Notes, " ") }

func TestAnyDivergenceAfterBurnInIsNotedAndManyAreUnreliable(t *testing.T) {
	listFaulty(t)
	const spec = `{"dataset": "motorcycle", "samplers": [{"name": "faulty", "period": %d}], "chains": 2, "burn_in": 700, "draws": 500%s}`
	for _, c := range []struct {
		period, count int
		reliable      bool
	}{{650, 0, true}, {100, 10, true}, {90, 12, false}} {
		result := finish(t, start(t, fmt.Sprintf(spec, c.period, "")))
		s := result.Samplers[0]
		noted := strings.Contains(notesOf(s), fmt.Sprintf("%d of 1,000 paths after burn-in diverged, so its results may be biased; try a δ-target of 0.95", c.count))
		if int(s.Statistics["divergences"]) != c.count || s.Reliable != c.reliable || noted != (c.count > 0) {
			t.Errorf("period %d: %v divergences, reliable %v, with the notes %q", c.period, s.Statistics["divergences"], s.Reliable, s.Notes)
		}
		if want := "No winner: faulty has too many divergences. Try a higher δ-target, or a smaller δ."; !c.reliable && result.Verdict != want {
			t.Errorf("the verdict is %q", result.Verdict)
		}
	}
	if s := finish(t, start(t, fmt.Sprintf(spec, 10, `, "until_ess": 200`))).Samplers[0]; s.Draws != 500 || s.Reliable {
		t.Errorf("more draws cannot mend divergences, yet it went on to %d", s.Draws)
	}
}

func TestHamiltonianSamplersAreBlamedOnlyForRealFaults(t *testing.T) {
	result := finish(t, start(t, `{"dataset": "motorcycle", "draws": 600, "samplers": [
		{"name": "split-hmc"}, {"name": "nuts", "burn_in": 200}, {"name": "nuts", "burn_in": 200, "max_depth": 1}, {"name": "nuts", "burn_in": 0, "delta": 5},
		{"name": "site-joint", "burn_in": 100}]}`))
	for i, want := range []string{"", "", "600 of 600 paths after burn-in reached the max_depth of 1,", "600 of 600 paths after burn-in diverged", ""} {
		if got := notesOf(result.Samplers[i]); !strings.Contains(got, want) || (want == "" && got != "") {
			t.Errorf("%s has the notes %q, not %q", result.Samplers[i].Label, got, want)
		}
	}
	if s := result.Samplers[0]; s.Acceptance != 1 || s.BurnIn != 300 || !s.Reliable || s.ESSMax > 600 {
		t.Errorf("on a regression split-hmc accepts %v after a burn-in of %d, with an ESS up to %v: %s", s.Acceptance, s.BurnIn, s.ESSMax, s.Warning)
	}
}
