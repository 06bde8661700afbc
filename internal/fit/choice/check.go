package choice

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/fit/fitcheck"
)

// checkChoice holds the model that was chosen on the trainer's rows to the fair sample.
func (t *trainer) checkChoice(c candidate) *datasets.Check {
	fair := t.onFairRows()
	check := fair.check(fair.transfer(c, t))
	if lead := t.leadOfARoughKernel(c); lead > 8 && check != nil {
		check.Faults = append(check.Faults, datasets.Fault{Kind: datasets.Roughness, Message: fmt.Sprintf(
			"The kernel %s fits better than this smooth one: %s. So the fit misses fine detail, and its bands are too narrow. "+
				"Rough kernels are candidates on up to 5,000 rows; on more, you can name one.", model.Matern32.Name, odds(lead))})
	}
	return check
}

// leadOfARoughKernel is its log evidence over the smooth one's, on a table that is too long for it to be a candidate.
func (t *trainer) leadOfARoughKernel(c candidate) float64 {
	term := c.Covariance.Index(model.Kernel.Isotropic)
	if term < 0 || t.mayBeRough() || t.kernels != nil || t.fields() > 1 {
		return 0
	}
	smooth := t.fit(c)
	return t.logPosterior(t.fit(smooth.changedTerm(term, func(c *model.Term) { c.Kernel = model.Matern32 }))) - t.logPosterior(smooth)
}

// check holds a candidate to the trainer's rows.
func (t *trainer) check(c candidate) *datasets.Check {
	if c = t.evaluate(c); c.LeftOut == nil {
		c.Fit = t.fitter.LeaveOneOut(c.Fit)
	}
	if c.Failed() {
		return &datasets.Check{Coverage: math.NaN()}
	}
	return fitcheck.Check(fitcheck.Fit{Data: t.data, Rows: t.rows, Family: c.Family, Observations: c.Observations, LeftOut: c.LeftOut}, t.budget.Yield)
}

// onFairRows returns a trainer with the same priors on the fair sample, which is t itself if it has those rows.
func (t *trainer) onFairRows() *trainer {
	fair := t.fair[:min(len(t.fair), t.affordableRows())]
	if t.rows == nil || slices.Equal(t.rows, fair) {
		return t
	}
	return t.on(fair)
}

// on returns a trainer with the same priors on other rows.
func (t *trainer) on(rows []int) *trainer {
	other := t.newTrainer(t.search.sample(rows, len(rows)))
	other.unit, other.level = t.unit, t.level
	if len(rows) == len(t.rows) {
		other.fitter = t.fitter
	}
	return other
}

// without lists the trainer's rows but for those at some places.
func (t *trainer) without(places []int) (rows []int) {
	for k, row := range t.rows {
		if !slices.Contains(places, k) {
			rows = append(rows, row)
		}
	}
	return rows
}
