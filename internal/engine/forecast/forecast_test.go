package forecast

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/testkit"
)

const draws = 20000

func forecaster(family string, parameters map[string]float64) *Forecaster {
	return New(model.FamilyNamed(family), []model.Observations{{Parameters: parameters}}, 1)
}

func TestIntervalsHaveTheLawsQuantiles(t *testing.T) {
	const latent, exposure = 1.5, 200
	for _, c := range []struct {
		family     string
		parameters map[string]float64
		step       float64
		cdf        func(float64) float64
	}{
		{"gaussian", map[string]float64{"noise": 4}, 0, distuv.Normal{Mu: latent, Sigma: 2}.CDF},
		{"student", map[string]float64{"noise": 4, "df": 3}, 0, distuv.StudentsT{Mu: latent, Sigma: 2, Nu: 3}.CDF},
		{"poisson", nil, 1, distuv.Poisson{Lambda: exposure * math.Exp(latent)}.CDF},
		{"binomial", nil, 1, distuv.Binomial{N: exposure, P: 1 / (1 + math.Exp(-latent))}.CDF},
		// At size 1 it is geometric.
		{"negative-binomial", map[string]float64{"size": 1}, 1, func(y float64) float64 { return 1 - math.Pow(1+math.Exp(-latent)/exposure, -y-1) }},
	} {
		lower, upper := forecaster(c.family, c.parameters).Interval(slices.Repeat([]float64{latent}, draws), exposure)
		tolerance := 4 * math.Sqrt(0.025*0.975/draws)
		for share, end := range map[float64]float64{0.025: lower, 0.975: upper} {
			if holds := c.cdf(end) > share-tolerance && c.cdf(end-c.step) < share+tolerance; !holds {
				t.Errorf("%s: %v is at %v, not %v", c.family, end, c.cdf(end), share)
			}
		}
	}
}

func TestScoresAreThoseOfTheExactPredictive(t *testing.T) {
	// With x ~ N(0, 1) and noise of variance 3, an observation is N(0, 4).
	source, latent := random.New(1, "latent", 0), make([]float64, draws)
	source.Normals(latent)
	tally := Tally{Forecaster: forecaster("gaussian", map[string]float64{"noise": 3})}
	exact := distuv.Normal{Sigma: 2}
	for _, y := range []float64{1, -4.5} {
		tally.Add([][]float64{latent}, y, 1)
	}
	got, tolerance := tally.Scores(), 4/math.Sqrt(draws)
	near := func(a, b float64) bool { return math.Abs(a-b) < tolerance }
	if !near(got.LogLoss, -(exact.LogProb(1)+exact.LogProb(-4.5))/2) || !near(got.Error, math.Sqrt((1+4.5*4.5)/2)) || got.Coverage != 0.5 {
		t.Errorf("got %+v", got)
	}
}

func TestSelectionAgreesWithSorting(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.SampledFrom([]float64{-1, 0, 0.5, 2, 7}), 1, 30).Draw(t, "values")
		n := rapid.IntRange(0, len(values)-1).Draw(t, "n")
		if want := slices.Sorted(slices.Values(values))[n]; nthSmallest(values, n) != want {
			t.Errorf("want %v", want)
		}
	})
}
