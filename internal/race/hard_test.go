package race_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/engine/model"
	"gradlab/internal/judge"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// hardPosterior has a row at each of 0, 1, 2, …. With a short lengthscale they are independent, and quadrature gives the truth.
type hardPosterior struct {
	likelihood string
	variance   float64
	y          []float64
	f          func(x, y float64) float64
}

var hardPosteriors = map[string]hardPosterior{
	"separable classes": {"logistic", 1e4, []float64{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, func(x, y float64) float64 {
		return y*x - max(x, 0) - math.Log1p(math.Exp(-math.Abs(x)))
	}},
	"counts up to 200,000": {"poisson", 30, []float64{0, 0, 1, 7, 120, 5000, 200_000, 31_000, 640, 12, 2, 0}, func(x, y float64) float64 {
		return y*x - math.Exp(x)
	}},
}

func (h hardPosterior) data(t *testing.T, lengthscale float64) *datasets.Dataset {
	rows := "s,y\n"
	for i, y := range h.y {
		rows += fmt.Sprintf("%d,%.0f\n", i, y)
	}
	info := datasets.Info{
		Model:       datasets.Model{Likelihood: h.likelihood, Terms: model.Terms{{Kernel: model.SquaredExponential, Lengthscale: lengthscale, Variance: h.variance}}},
		RunDefaults: datasets.RunDefaults{BurnIn: 1000},
	}
	info.Name, info.Inputs = "hard", 1
	data := testkit.Must(intake.WithSettings(info, testkit.Must(table.Read(strings.NewReader(rows), table.Options{}))(t)))(t)
	data.Exposure = floats.Span(make([]float64, len(h.y)), 1, 1)
	return data
}

func (h hardPosterior) meanOfRow(i int) float64 {
	reach := 7 * math.Sqrt(h.variance)
	grid := floats.Span(make([]float64, 200_001), -reach, reach)
	weights := make([]float64, len(grid))
	for k, x := range grid {
		weights[k] = h.f(x, h.y[i]) - x*x/(2*h.variance)
	}
	highest := floats.Max(weights)
	for k := range weights {
		weights[k] = math.Exp(weights[k] - highest)
	}
	return stat.Mean(grid, weights)
}

func TestAHardPosteriorGivesARightAnswerOrAWarning(t *testing.T) {
	testkit.Long(t)
	const spec = `{"samplers": [{"name": "split-hmc"}, {"name": "nuts", "burn_in": 300, "draws": 500}, {"name": "curve"}], "chains": 2, "draws": 2000, "start": %q}`
	for name, h := range hardPosteriors {
		t.Run(name, func(t *testing.T) {
			reliable := 0
			for _, c := range []struct {
				lengthscale float64
				start       string
			}{{0.01, "default"}, {2, "default"}, {2, "prior"}} {
				for _, s := range finish(t, launch(t, fixture.Draft(t, fmt.Sprintf(spec, c.start), h.data(t, c.lengthscale)), race.FullAnalysis)).Samplers {
					checkFinite(t, s)
					if !s.Reliable || c.lengthscale > 1 {
						continue
					}
					reliable++
					for i, got := range s.Mean {
						if want := h.meanOfRow(i); !testkit.Near(got, want, 4.5*float64(s.MCSE[i])) {
							t.Errorf("%s is called reliable, and has x[%d] at %v ± %v, want %v", s.Label, i+1, got, s.MCSE[i], want)
						}
					}
				}
			}
			if reliable == 0 {
				t.Error("no sampler was reliable, so none was held to the truth")
			}
		})
	}
}

func checkFinite(t *testing.T, s judge.SamplerResult) {
	t.Helper()
	for i := range s.Mean {
		if !s.Mean[i].Defined() || !s.SD[i].Defined() {
			t.Errorf("%s has x[%d] at %v ± %v", s.Label, i+1, s.Mean[i], s.SD[i])
		}
	}
	if !s.Reliable && s.Warning == "" {
		t.Errorf("%s is not reliable, and does not say why", s.Label)
	}
}
