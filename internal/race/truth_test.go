package race_test

import (
	"math"
	"testing"

	"gradlab/internal/engine"
	"gradlab/internal/race"
	"gradlab/internal/reference"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// checked is the component of n that a truth has in a place.
func checked(truth reference.Truth, place, n int) int { return place * (n - 1) / (len(truth.Mean) - 1) }

func TestARegressionsTruthIsItsClosedForm(t *testing.T) {
	r := start(t, `{"dataset": "motorcycle", "model": {"prior_mean": -20}, "samplers": [{"name": "mgrad"}], "burn_in": 0, "draws": 1}`)
	m, truth := r.Analysis.Model, referenceFor(r).Truth()
	mean, variance := testkit.ExactRegression(t, m.Problem, 1)
	if !truth.Exact || len(truth.Mean) != 64 {
		t.Fatalf("got %+v", truth)
	}
	for place := range truth.Mean {
		i := checked(truth, place, m.N())
		if sd := math.Sqrt(variance[i]); !testkit.Near(truth.Mean[place], mean[i], 1e-5*sd) || !testkit.Near(truth.SD[place], sd, 1e-5*sd) {
			t.Errorf("x[%d] has %v ± %v, want %v ± %v", i+1, truth.Mean[place], truth.SD[place], mean[i], sd)
		}
	}
}

func TestErrorsFallAsTheESSSaysAndAStuckSamplersDoNot(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "model": {"prior_mean": -20}, "samplers": [{"name": "mgrad"}, {"name": "mala"}], "chains": 8, "burn_in": 1000, "draws": 2000}`
	r := startMetered(t, spec, 10*microsecond, 10*microsecond)
	result, truth := finish(t, r), referenceFor(r).Truth()
	last := func(index int) reference.ErrorPoint {
		points := testkit.Must(r.Analysis.Samplers[index].Errors(truth))(t)
		return points[len(points)-1]
	}
	// Eight chains in some ten free directions measure a root mean square to 8%.
	good, stuck := last(0), last(1)
	if scaled := good.Mean * math.Sqrt(float64(result.Samplers[0].ESSMedian)); !testkit.Near(scaled, 1.0, 0.32) || !testkit.Near(good.SD/good.Mean, 0.7, 0.3) {
		t.Errorf("the errors are %+v, at an ESS of %v", good, result.Samplers[0].ESSMedian)
	}
	if !testkit.Near(good.Seconds, 0.02, 1e-9) || !testkit.Near(good.BurnInSeconds, 0.01, 1e-9) || math.IsNaN(stuck.Mean) || stuck.Mean < 1 {
		t.Errorf("mgrad ends at %+v, and mala at %+v", good, stuck)
	}
}

func TestAReferenceRunIsAsGoodAsItSays(t *testing.T) {
	testkit.Long(t)
	r := start(t, `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "draws": 500}`)
	finish(t, r)
	long := referenceFor(r)
	r.Refine(t.Context(), func(engine.Posterior) *reference.Run { return long }, nil)
	truth := long.Truth()
	if truth.Exact || !truth.Converged || truth.Spent || !testkit.Near(truth.MeanError, 0.0, 0.05) {
		t.Fatalf("the reference has %d draws, and an error of %v", truth.Draws, truth.MeanError)
	}

	other := launch(t, fixture.Draft(t, `{"dataset": "ripley", "samplers": [{"name": "ellipt"}], "chains": 2, "draws": 60000}`, nil), race.RankingOnly)
	ellipt := finish(t, other).Samplers[0]
	var offMean, offSD float64
	for place, sd := range truth.SD {
		i := checked(truth, place, len(ellipt.Mean))
		offMean, offSD = math.Hypot(offMean, (float64(ellipt.Mean[i])-truth.Mean[place])/sd/8), math.Hypot(offSD, (float64(ellipt.SD[i])/sd-1)/8)
	}
	// Few directions are free, so a root mean square can be twice what is expected.
	itsOwn := 1 / math.Sqrt(2*float64(ellipt.ESSMin))
	if !testkit.Near(offMean, 0.0, 2*math.Hypot(truth.MeanError, itsOwn)) || !testkit.Near(offSD, 0.0, 2*math.Hypot(truth.SDError, itsOwn)) {
		t.Errorf("it is off by %v and %v, and says %v and %v; ellipt's own error is %v", offMean, offSD, truth.MeanError, truth.SDError, itsOwn)
	}
}

func referenceFor(r *race.Race) *reference.Run {
	return reference.New(r.Analysis.Plan, engine.FixedTheta)
}
