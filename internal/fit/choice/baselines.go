package choice

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

// baselines scores a constant and a linear model on the held-out rows. They have the chosen likelihood, with numbers
// of their own.
func (t *trainer) baselines(chosen candidate) *datasets.Holdout {
	free := *t.search
	free.asked, free.inputs = datasets.Constraints{}, inputsOf(t.data, false)
	simple := free.newTrainer(t.sample)
	simple.fitter, simple.unit = t.fitter, t.unit
	if t.isMeasured() {
		simple.level = t.level
	}
	linear := simple.start(chosen.Family, model.Linear)
	constant := linear.changedTerm(0, func(c *model.Term) { c.Lengthscales = simple.scalesTimes(model.Idle) })
	holdout := &datasets.Holdout{Share: t.data.Holdout.Share, Constant: simple.score(simple.fit(constant))}
	if len(free.inputs.groups) > 0 {
		holdout.Linear = simple.score(simple.fit(linear))
	}
	return holdout
}

// score draws each held-out row's latent values from the fit's Gaussian.
func (t *trainer) score(c candidate) *forecast.Scores {
	const draws = 4000
	if c.Failed() {
		return nil
	}
	rows, source := t.data.Scored(), random.New(1, "baselines", 0)
	points, tally := t.data.Scale(rows.Raw), forecast.Tally{Forecaster: forecast.New(c.Family, []model.Observations{c.Observations}, 1)}
	for i, y := range rows.Y {
		var fields [][]float64
		for field, moments := range t.fitter.Predict(c.Fit, points.Row(i)) {
			latent := make([]float64, draws)
			source.Normals(latent)
			floats.Scale(math.Sqrt(moments.Variance), latent)
			floats.AddConst(moments.Mean-t.shiftOf(field), latent)
			fields = append(fields, latent)
		}
		tally.MoveTo(rows.Columns, i)
		tally.Add(fields, y, t.data.ExposureOf(rows, i))
	}
	return new(tally.Scores())
}
