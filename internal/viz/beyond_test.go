package viz_test

import (
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

func TestACurveAsDrawnHasItsPointsRingedAndNoDelta(t *testing.T) {
	b := boardOf(t, `{"dataset": "ripley", "burn_in": 50, "draws": 50,
		"samplers": [{"name": "curve", "points": [[0.01, 5], [10, 2], [1e30, 3]]}, {"name": "ellipt"}, {"name": "ellipt-gibbs", "burn_in": 2, "draws": 2}]}`)
	f := figure(t, b, "shrinkage", "")
	if rings := labelled(t, f, "points of curve"); !slices.Equal(rings.X, viz.Values{0.01, 10}) || rings.Y[0] != 0.01 || !testkit.Near(rings.Y[1], 2.0, 1e-12) {
		t.Errorf("the rings are at %v, %v: the first should be capped, and the last is beyond the plot", rings.X, rings.Y)
	}
	if !strings.Contains(f.Note, "No such curve for ellipt: only dots.") || !strings.Contains(f.Note, "No such curve for ellipt-gibbs,") {
		t.Errorf("the caption is %q", f.Note)
	}
	_, tracesDelta := viz.Find(b.Plan, "delta")
	if rate := figure(t, b, "acceptance", "").Alt; tracesDelta || !strings.Contains(rate, "curve") {
		t.Errorf("it should have an acceptance rate and no δ: %s", rate)
	}
}

func TestEachInputsLengthscaleHasABoxAndCanBeTraced(t *testing.T) {
	b := boardOf(t, `{"dataset": "ripley", "model": {"lengthscales": [0.1, 20]}, "samplers": [{"name": "pcnl-gibbs"}], "burn_in": 0, "draws": 6}`)
	names := b.Data.InputNames
	f := figure(t, b, "lengthscale-boxes", "")
	if boxes := marks(f, viz.Boxes); len(boxes) != 2 || f.Y.Ticks[1].Label != names[1] || boxes[0].X[1] > -2 || boxes[1].X[0] < 2 {
		t.Errorf("the rows are %v: %s", f.Y.Ticks, f.Alt)
	}
	first, second := figure(t, b, "lengthscale", "layout=overlaid"), figure(t, b, "lengthscale", "layout=overlaid&input="+names[1])
	if first.Y.Max > -2 || second.Y.Min < 2 || second.Y.Title != "log ℓ² of "+names[1] {
		t.Errorf("the traces span %+v and %+v", first.Y, second.Y)
	}
	if scatter := figure(t, b, "theta-scatter", "input="+names[1]); scatter.X.Min < 2 || scatter.Y.Title != "log σ²ₓ" {
		t.Errorf("the scatter spans %+v and %+v", scatter.X, scatter.Y)
	}
}

func TestDivergencesAddUpOverTheChains(t *testing.T) {
	b := boardOf(t, `{"dataset": "motorcycle", "samplers": [{"name": "nuts", "delta": 50}, {"name": "split-hmc"}], "chains": 2, "burn_in": 5, "draws": 20}`)
	f := figure(t, b, "divergences", "")
	if all, none := labelled(t, f, "nuts").Y, labelled(t, f, "split-hmc").Y; all[0] != 2 || slices.Max(all) != 50 || slices.Max(none) != 0 {
		t.Errorf("the counts are %v and %v", all, none)
	}
	if f.Note != "After burn-in, in all chains: nuts 40, split-hmc 0." {
		t.Errorf("the caption is %q", f.Note)
	}
}

func TestLaterSamplersLookUnlikeTheirRivals(t *testing.T) {
	rivals := []string{"mgrad", "pcnl", "ellipt", "agrad-z", "agrad-z-joint", "agrad-z-gibbs", "pcnl-gibbs", "ellipt-gibbs"}
	for _, d := range sampler.All {
		if d.Credit == "" {
			continue
		}
		own := viz.SamplerStyle(d.Name, 0)
		for _, name := range rivals {
			if other := viz.SamplerStyle(name, 0); own.Colour == other.Colour || slices.Equal(own.Dash, other.Dash) {
				t.Errorf("%s shares a colour or a pattern with %s", d.Name, name)
			}
		}
		rivals = append(rivals, d.Name)
	}
}
