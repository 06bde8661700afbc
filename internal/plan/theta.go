package plan

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// thetaPrior defaults to N(0, 1) on both elements, with the variance in the units of the data.
func (c *checker) thetaPrior(m *ModelSpec, data *datasets.Dataset) (prior sampler.ThetaPrior) {
	given := *or(m.ThetaPrior, ThetaPriorSpec{})
	pair := func(field string, given []float64, fallback model.Theta, low float64) model.Theta {
		if given == nil {
			return fallback
		}
		if ok := len(given) == 2 && slices.Min(given) >= low && slices.Max(given) <= 200; !ok {
			c.fail("model.theta_prior."+field, "takes two numbers from %g to 200, for log ℓ² and log σ²", low)
			return fallback
		}
		return slices.Clone(given)
	}
	prior.Mean = pair("mean", given.Mean, ThetaPriorMean(data.Settings), -200)
	prior.SD = pair("sd", given.SD, model.Theta{1, 1}, 1e-6)
	m.ThetaPrior = &ThetaPriorSpec{slices.Clone(prior.Mean), slices.Clone(prior.SD)}
	return prior
}

// ThetaPriorMean is the default for a data set.
func ThetaPriorMean(s datasets.Settings) model.Theta {
	return model.Theta{2 * math.Log(cmp.Or(s.InputUnit, 1)), math.Log(cmp.Or(s.Unit, 1))}
}

// thetaStart has σ²ₓ of one unit, and ℓ the geometric mean of 0.8 of each input's range; for images, half the
// diagonal of their cube.
func thetaStart(data *datasets.Dataset) model.Theta {
	start, sum, varying := ThetaPriorMean(data.Settings), 0.0, 0.0
	if data.ImageSide > 0 {
		return model.Theta{2 * math.Log(0.5*float64(data.ImageSide)), start[1]}
	}
	low, high := slices.Clone(data.Scaled.Row(0)), slices.Clone(data.Scaled.Row(0))
	for i := range data.Scaled.Rows {
		for c, v := range data.Scaled.Row(i) {
			low[c], high[c] = min(low[c], v), max(high[c], v)
		}
	}
	for c := range low {
		if spread := high[c] - low[c]; spread > 0 {
			sum, varying = sum+math.Log(0.8*spread), varying+1
		}
	}
	if varying > 0 {
		start[0] = 2 * sum / varying
	}
	return start
}
