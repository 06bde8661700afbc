package choice

import (
	"slices"

	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
)

// withinRank makes the field smoother until a long table's prior can be decomposed.
func (t *trial) withinRank(c candidate) candidate {
	const mostStretches, stretch = 8, 1.6
	term, limit := c.termOf(model.Kernel.Isotropic), model.Request{Inputs: t.data.Scaled}.MaxRank()
	if limit == len(t.data.Y) || term < 0 || t.lengthscalesAreGiven(term) || !c.Covariance.Kernels()[term].Is(model.SquaredExponential) {
		return c
	}
	fits := func(c candidate) bool {
		t.report(0.9, "the prior's rank")
		request := model.Request{Inputs: t.points, Covariance: c.Covariance, Yield: t.budget.Yield}
		request.Sharpness = c.Family.New(c.Observations).PriorCurvature(c.Covariance.Variance) * float64(len(t.data.Y)) / float64(t.points.Rows)
		return request.EndsWithin(min(limit*3/4, t.points.Rows*3/4)) // all the rows need more than some do
	}
	if fits(c) || t.points.Rows < screeningRows {
		return c
	}
	t.say("With %d rows, the prior's rank may be at most %d, and the best model needs more. It was made smoother to fit, so it may miss detail. "+
		"A sample of 5,000 rows would have no such limit.", len(t.data.Y), limit)
	for range mostStretches {
		c = c.changedTerm(term, func(c *model.Covariance) {
			for input, lengthscale := range c.Lengthscales {
				c.Lengthscales[input] = min(stretch*lengthscale, model.Idle)
			}
		})
		if fits(c) {
			knobs := slices.DeleteFunc(t.knobs(c), func(k evidence.Knob) bool { return k.Term == term && k.Kind <= evidence.Lengthscale })
			t.tried = nil
			return t.fitWith(c, knobs, t.effort)
		}
	}
	t.tried = nil
	if t.kernels != nil {
		return t.fit(c)
	}
	return t.fit(t.start(c.Family, model.Linear))
}
