package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// chooseParameters settles whether an entry learns the likelihood's parameters: by default, unless the spec gives one.
// A checked spec always has their values, so the choice is kept in the entry.
func (d *Draft) chooseParameters(s *SamplerSpec, definition sampler.Definition) {
	setting := sampler.LikelihoodParameters
	if !takesSetting(definition, setting.Name) || (sampler.Options{Values: s.Settings}).Choice(setting) != sampler.ParametersAuto {
		return
	}
	if len(d.Problem.Family.Parameters) > 0 && len(d.Given.Model.Parameters) == 0 {
		s.SetSetting(setting.Name, sampler.ParametersLearnt)
	} else {
		s.SetSetting(setting.Name, sampler.ParametersFixed)
	}
}

// theta gives the entries that learn θ its prior and its start, and refuses the others where θ has no value.
func (c *checker) theta(d *Draft) {
	m := &d.Spec.Model
	// A prior is checked even when no sampler reads it.
	if slices.ContainsFunc(d.Samplers, func(d sampler.Definition) bool { return d.MovesTheta }) || m.ThetaPrior != nil {
		prior, start := c.thetaPrior(d), firstTheta(d)
		for i, definition := range d.Samplers {
			if definition.MovesTheta {
				d.Settings[i].Options.ThetaPrior, d.Settings[i].Options.ThetaStart = prior, start
			}
		}
	}
	for i, definition := range d.Samplers {
		if m.Lengthscales != nil && m.Lengthscales.Each && !definition.MovesTheta {
			c.fail(lengthscalesField, "%s keeps θ fixed, so it needs a number for each input; give those, or use a sampler that learns them, such as site-joint", d.Spec.Samplers[i].title())
		}
	}
}

// thetaPrior checks the spec's prior, and fills it in. It covers the likelihood's parameters if an entry learns them,
// or if it was given for them.
func (c *checker) thetaPrior(d *Draft) sampler.ThetaPrior {
	given, prior := *or(d.Spec.Model.ThetaPrior, ThetaPriorSpec{}), defaultThetaPrior(d)
	kept := max(c.overlay("mean", prior.Mean, given.Mean, -200, d.Problem), c.overlay("sd", prior.SD, given.SD, 1e-6, d.Problem))
	if slices.ContainsFunc(d.Settings, func(s engine.Settings) bool { return s.Options.LearnsParameters() }) {
		kept = len(prior.Mean)
	}
	prior.Mean, prior.SD = prior.Mean[:kept], prior.SD[:kept]
	d.Spec.Model.ThetaPrior = &ThetaPriorSpec{slices.Clone(prior.Mean), slices.Clone(prior.SD)}
	return prior
}

// overlay writes the given numbers over the defaults, and returns how many of those they reach: a field's θ at least.
// A list that is as long as a field's θ is read as one, even where it could also be a pair followed by the parameters.
func (c *checker) overlay(field string, defaults, given []float64, low float64, p model.Problem) int {
	if given == nil {
		return p.ThetaLength()
	}
	lengthscales, parameters := p.ThetaLength()-1, len(p.Family.Parameters)
	fits := func(length int) bool { return len(given) == length || len(given) == length+parameters }
	if !fits(p.ThetaLength()) && fits(2) {
		given = append(slices.Repeat(given[:1], lengthscales), given[1:]...)
	}
	if ok := fits(p.ThetaLength()) && slices.Min(given) >= low && slices.Max(given) <= 200; ok {
		return copy(defaults, given)
	}
	takes := fmt.Sprintf("takes two numbers from %g to 200, for log ℓ² and log σ²", low)
	if lengthscales > 1 {
		takes += fmt.Sprintf(", or %d with one for each input", lengthscales+1)
	}
	for _, parameter := range p.Family.Parameters {
		takes += "; one more may follow for the log " + parameter.Title
	}
	c.fail("model.theta_prior."+field, "%s", takes)
	return p.ThetaLength()
}

// defaultThetaPrior is in the units of the data:
//
//	log ℓ² ~ N(0, 1), or for each of D inputs N(log D, 1.5²);  log σ²ₓ ~ N(0, 1);  the log noise variance ~ N(−2, 2.5²)
//
// Another likelihood's parameter declares its own. Squared distances add up over the inputs, so log D keeps their sum of the same size however many there are.
func defaultThetaPrior(d *Draft) sampler.ThetaPrior {
	units := ThetaPriorMean(d.Data.Model)
	prior := sampler.ThetaPrior{Mean: slices.Clone(units), SD: model.Theta{1, 1}}
	if inputs := len(d.Problem.Covariance.Learnable().Lengthscales); inputs > 0 {
		prior.Mean = append(slices.Repeat([]float64{units[0] + math.Log(float64(inputs))}, inputs), units[1])
		prior.SD = append(slices.Repeat([]float64{1.5}, inputs), 1)
	}
	for _, p := range d.Problem.Family.Parameters {
		switch {
		case p.Scripted:
			prior.Mean, prior.SD = append(prior.Mean, math.Log(d.Data.Parameter(p))), append(prior.SD, ScriptParameterSD)
		case p.LogSD > 0:
			prior.Mean, prior.SD = append(prior.Mean, math.Log(p.Default)), append(prior.SD, p.LogSD)
		default:
			prior.Mean, prior.SD = append(prior.Mean, units[1]-2), append(prior.SD, 2.5)
		}
	}
	return prior
}

// firstTheta is a field's first θ. A list of lengthscales is where those start.
func firstTheta(d *Draft) model.Theta {
	pair := defaultFirstTheta(d.Data)
	start := append(slices.Repeat(pair[:1], d.Problem.ThetaLength()-1), pair[1])
	if given := d.Spec.Model.Lengthscales; given != nil && !given.Each {
		for input, lengthscale := range d.Problem.Covariance.Learnable().Lengthscales {
			if lengthscale < model.Idle { // a chain that began at an idle one would never come back
				start[input] = 2 * math.Log(lengthscale)
			}
		}
	}
	return start
}

// ThetaPriorMean is the default for a data set with one lengthscale.
func ThetaPriorMean(m datasets.Model) model.Theta {
	return model.Theta{2 * math.Log(cmp.Or(m.InputUnit, 1)), math.Log(cmp.Or(m.Unit, 1))}
}

// defaultFirstTheta has σ²ₓ of one unit, and ℓ the geometric mean of 0.8 of each input's range; for images, half the
// diagonal of their cube.
func defaultFirstTheta(data *datasets.Dataset) model.Theta {
	start, sum, varying := ThetaPriorMean(data.Model), 0.0, 0.0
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
