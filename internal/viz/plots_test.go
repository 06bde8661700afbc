package viz_test

import (
	"math"
	"net/url"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine"
	"gradlab/internal/reference"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
)

func boardOf(t *testing.T, spec string) *viz.Board {
	t.Helper()
	run := fixture.Finished(t, spec)
	return viz.NewBoard(run, func(posterior engine.Posterior) *reference.Run { return reference.New(run.Plan, posterior) })
}

func figure(t *testing.T, b *viz.Board, name, query string) viz.Figure {
	t.Helper()
	plot, _ := viz.Find(b.Plan, name)
	return plot.Build(b, plot.ViewOf(b.Plan, testkit.Must(url.ParseQuery(query))(t)))
}

func marks(f viz.Figure, kind viz.Kind) []viz.Mark {
	return slices.DeleteFunc(slices.Clone(f.Marks), func(m viz.Mark) bool { return m.Kind != kind })
}

func labelled(t *testing.T, f viz.Figure, label string) viz.Mark {
	t.Helper()
	at := slices.IndexFunc(f.Marks, func(m viz.Mark) bool { return strings.HasSuffix(m.Label, label) })
	if at < 0 {
		t.Fatalf("no mark is named %s in: %s", label, f.Alt)
	}
	return f.Marks[at]
}

func TestATraceShowsWhichChainsMixAndWhichIsWhich(t *testing.T) {
	b := boardOf(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}, {"name": "mala"}], "chains": 2, "burn_in": 500, "draws": 8000}`)
	bands := marks(figure(t, b, "component", "from=500&to=8500"), viz.Band)
	if len(bands) != 4 || bands[0].Colour == bands[1].Colour {
		t.Fatalf("two chains of two samplers have %d bands, or share a colour", len(bands))
	}
	filled := func(m viz.Mark) float64 {
		return (floats.Sum(m.Z) - floats.Sum(m.Y)) / float64(len(m.Y)) / (slices.Max(m.Z) - slices.Min(m.Y))
	}
	if mixing, creeping := filled(bands[0]), filled(bands[2]); !testkit.Near(mixing, 0.4, 0.2) || !testkit.Near(creeping, 0.0, 0.1) {
		t.Errorf("a column holds %.2f of mgrad's range, and %.2f of mala's", mixing, creeping)
	}
}

func TestShrinkageNamesItsDotsAndItsPosteriorIgnoresTheOrder(t *testing.T) {
	build := func(samplers string) viz.Figure {
		return figure(t, boardOf(t, `{"dataset": "ripley", "samplers": [`+samplers+`], "burn_in": 300, "draws": 300}`), "shrinkage", "")
	}
	one, other := build(`{"name": "mgrad"}, {"name": "mala"}`), build(`{"name": "mala"}, {"name": "mgrad"}`)
	if !slices.Equal(labelled(t, one, "t approximate").Y, labelled(t, other, "t approximate").Y) {
		t.Errorf("one says %s\nthe other %s", one.Note, other.Note)
	}
	if dots := marks(one, viz.Points); len(dots) != 2 || dots[0].Label != "variance measured by mgrad" || dots[1].Label != "mala" {
		t.Errorf("there are %d sets of dots, the first named %q", len(dots), dots[0].Label)
	}
}

func TestAMarginalIsADensityThatMeetsTheExactOne(t *testing.T) {
	b := boardOf(t, `{"dataset": "motorcycle", "model": {"prior_mean": 30}, "samplers": [{"name": "mgrad"}], "chains": 4, "burn_in": 500}`)
	f := figure(t, b, "marginal", "marginal=60")
	exact, drawn := labelled(t, f, "exact"), labelled(t, f, "mgrad")
	step := exact.X[1] - exact.X[0]
	// An ESS of 4,000 in some 20 bins that count leaves the two about 0.04 apart.
	if area, apart := step*floats.Sum(drawn.Y), step*floats.Distance(exact.Y, drawn.Y, 1); !testkit.Near(area, 1.0, 0.003) || !testkit.Near(apart, 0.0, 0.1) {
		t.Errorf("its area is %v, and %v lies between it and the exact one", area, apart)
	}
}

func TestAnErrorPlotSaysWhatItsTruthIs(t *testing.T) {
	const settings = `"samplers": [{"name": "mgrad"}], "burn_in": 300, "draws": 1000}`
	f := figure(t, boardOf(t, `{"dataset": "motorcycle", `+settings), "error-mean", "")
	line := labelled(t, f, "mgrad")
	if fall := line.Y[0] / line.Y[len(line.Y)-1]; !strings.Contains(f.Note, "closed form") || math.IsNaN(fall) || fall < 4 {
		t.Errorf("the error falls by a factor of %v. %s", fall, f.Note)
	}
	if f := figure(t, boardOf(t, `{"dataset": "ripley", `+settings), "error-sd", ""); !strings.Contains(f.Empty, "will be a reference run of split-hmc") {
		t.Errorf("before its reference run it says %q", f.Empty)
	}
}
