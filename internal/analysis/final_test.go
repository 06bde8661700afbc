package analysis_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/predict"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestFinalFiguresAreThoseOfTheDraws(t *testing.T) {
	const component, length = 17, 400
	run := fixture.Finished(t, `{"dataset": "ripley", "samplers": [{"name": "mgrad"}], "chains": 3, "burn_in": 200, "draws": 400}`)
	var chains [][]float64
	for _, log := range run.Samplers[0].Chains {
		chain := make([]float64, length)
		testkit.Must(0, log.ReadKept(linalg.AsRow(chain), []int{component}, 0))(t)
		chains = append(chains, chain)
	}
	want, result, final := new(diag.Workspace).Summarise(chains), run.Result().Samplers[0], run.Samplers[0].Final()
	mean, sd := stat.MeanStdDev(slices.Concat(chains...), nil)
	got := []float64{float64(result.Mean[component]), float64(result.SD[component]), float64(result.MCSE[component]), final.Rhat[component]}
	if !floats.EqualApprox(got, []float64{mean, sd, want.MCSE, want.Rhat}, 1e-10) || float64(result.RhatMax) != slices.Max(final.Rhat) {
		t.Errorf("got %v, want %v, %v and %+v", got, mean, sd, want)
	}
}

func TestAPredictionAtARowOfTheDataIsItsFit(t *testing.T) {
	run := fixture.Finished(t, `{"dataset": "motorcycle", "samplers": [{"name": "mgrad"}], "burn_in": 300, "draws": 2000}`)
	s, predicted := run.Samplers[0], 0
	var fitted []predict.Estimate
	testkit.Must(0, s.Fit().Fitted(nil, func(_ int, estimates []predict.Estimate) error {
		fitted = append(fitted, estimates[0])
		return nil
	}))(t)
	testkit.Must(0, s.Fit().Predict(datasets.NewRows{Raw: run.Data.Raw.RowRange(40, 43)}, nil, func(i int, estimates []predict.Estimate) error {
		got, want := estimates[0], fitted[40+i]
		if !testkit.Near(got.Latent.Mean, want.Latent.Mean, 1e-3) || !testkit.Near(got.SD, want.SD, 1e-2) {
			t.Errorf("row %d is predicted as %+v, and fitted as %+v", 40+i, got, want)
		}
		predicted++
		return nil
	}))(t)
	if predicted != 3 {
		t.Errorf("%d rows were predicted", predicted)
	}
}
