package choice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
)

// trainer fits candidates on one training sample.
type trainer struct {
	*search
	sample
	fitter *evidence.Fitter
	// unit is the size of x², and level the plain model's prior mean.
	unit, level float64
	effort      evidence.Effort
	// tried has every candidate that was fitted.
	tried []candidate
}

func (s *search) newTrainer(on sample) *trainer {
	t := &trainer{search: s, sample: on, unit: unitOf(s.plain, on.observations.Y), effort: evidence.Effort{Steps: 25, Enough: 0.05}}
	if len(on.observations.Y)*s.fields() > 2*screeningRows {
		t.effort = evidence.Effort{Steps: 8, Enough: 0.5}
	}
	if s.script != nil {
		t.unit = s.script.unit
	}
	switch d := s.data; {
	case s.asked.PriorMean != nil:
		t.level = *s.asked.PriorMean + on.shift
	case s.script != nil:
		t.level = s.scriptLevel()
	case s.plain.Response == model.Measurements:
		t.level = stat.Mean(d.Y, nil)
	case s.plain.Response == model.Counts && d.Grid == 0:
		t.level = math.Log((floats.Sum(d.Y) + 0.5) / floats.Sum(d.Exposure))
	default:
		t.level = on.shift
	}
	return t
}

// fitsMean is false for a regression, whose prior mean is the response's own.
func (t *trainer) fitsMean(c candidate) bool {
	open := t.asked.PriorMean == nil && !t.isMeasured() && t.fields() == 1
	return open && (!t.byHand() || c.rescaled)
}

// isMeasured says whether the rows show the scale of x, as in a regression.
func (s *search) isMeasured() bool {
	return s.plain.Response == model.Measurements || (s.script != nil && s.script.measured)
}

// likelyMean is the centre of the prior on a prior mean that is fitted.
func (t *trainer) likelyMean() float64 {
	o := t.observations
	if t.script != nil {
		return t.script.level
	}
	if t.plain.Response == model.Counts {
		return math.Log((floats.Sum(o.Y)+0.5)/floats.Sum(o.Exposure)) - o.Offset
	}
	return logOdds(o.Y, o.Exposure)
}

// givenTerm has what the user set of a term.
func (t *trainer) givenTerm(term int) model.Term {
	given := t.asked.Terms.At(term)
	if len(given.Lengthscales) != len(t.inputs.scales) { // the spec's check refuses that
		given.Lengthscales = nil
	}
	return given
}

func (t *trainer) lengthscalesAreGiven(term int) bool {
	return t.givenTerm(term).Lengthscale != 0 || t.givenTerm(term).Lengthscales != nil
}

// start has a first guess at each number that the user has not set.
func (t *trainer) start(family model.Family, kernels ...model.Kernel) candidate {
	c := candidate{Fit: &evidence.Fit{}, tyings: make([]tying, len(kernels))}
	var terms model.Terms
	for i, kernel := range kernels {
		given, term := t.givenTerm(i), model.Term{Kernel: kernel, Variance: t.unit / float64(len(kernels)), Lengthscales: t.scalesTimes(t.inputs.typicalDistance)}
		switch {
		case kernel.Is(model.Linear):
			term.Variance = t.unit
		case kernel.Is(model.Given):
			term.Variance = 1
		case kernel.Is(model.Periodic):
			term.Lengthscales = slices.Repeat([]float64{1}, len(term.Lengthscales))
			term.Along = t.seasonalInputs()[0]
			term.Period = cmp.Or(t.asked.Period, t.data.Spread[term.Along]*min(t.inputs.scales[term.Along], 1e6))
		}
		term.Variance = cmp.Or(given.Variance, term.Variance)
		if given.Lengthscales != nil {
			term.Lengthscales = given.Lengthscales
		} else if given.Lengthscale != 0 {
			term.Lengthscales = slices.Repeat([]float64{given.Lengthscale}, len(term.Lengthscales))
		}
		terms = append(terms, term)
	}
	p := model.Problem{Inputs: t.points, Covariance: t.data.Covariance(terms), Observations: t.observations}
	p.Covariance.Jitter, p.Observations.Mean, p.Family = 0, t.level, family
	c.Problem = p
	if t.fitsMean(c) {
		p.Observations.Mean = t.likelyMean()
	}
	return t.withFamily(c.with(p), family)
}

// scalesTimes has each input's scale times a factor.
func (t *trainer) scalesTimes(factor float64) (lengthscales []float64) {
	for _, scale := range t.inputs.scales {
		if scale < model.Idle && factor < model.Idle {
			scale *= factor
		} else {
			scale = model.Idle
		}
		lengthscales = append(lengthscales, scale)
	}
	return lengthscales
}

// withFamily returns the candidate with another likelihood. It keeps the parameters that the two share.
func (t *trainer) withFamily(c candidate, family model.Family) candidate {
	p, parameters := c.Problem, map[string]float64{}
	for _, parameter := range family.Parameters {
		guess := parameter.Default
		if parameter.Residual {
			guess = t.unit / 4
		} else if parameter.Scripted {
			guess = t.script.parameters[parameter.Name]
		}
		parameters[parameter.Name] = cmp.Or(t.asked.Parameters[parameter.Name], parameter.Of(p.Observations), guess)
	}
	p.Family, p.Observations.Parameters = family, parameters
	return c.with(p)
}

// transfer moves a candidate from another trainer's rows to this one's.
func (t *trainer) transfer(c candidate, from *trainer) candidate {
	if from == t {
		return c
	}
	p := c.Problem
	p.Inputs, p.Observations = t.points, t.observations
	p.Observations.Parameters, p.Observations.Mean = c.Observations.Parameters, c.Observations.Mean-from.level+t.level
	c = c.with(p)
	c.Mode = nil
	return c
}

// evaluate finds log Z at the candidate's numbers as they are.
func (t *trainer) evaluate(c candidate) candidate {
	if t.fitter == nil {
		t.fitter = evidence.NewFitter(t.points.Rows, t.fields(), t.budget.Yield)
	}
	if math.IsNaN(c.LogZ) {
		c.Fit = t.fitter.At(c.Problem, c.Fit)
	}
	return c
}

// fit maximises the evidence.
func (t *trainer) fit(c candidate) candidate { return t.fitWith(c, t.freeParameters(c), t.effort) }

func (t *trainer) fitWith(c candidate, free []evidence.FreeParameter, effort evidence.Effort) candidate {
	c = t.evaluate(c)
	c.Fit = t.fitter.Maximise(c.Fit, free, effort)
	t.tried = append(t.tried, c)
	return c
}

// activeGroups lists those that a term depends on.
func (t *trainer) activeGroups(term model.Term) [][]int {
	return slices.DeleteFunc(slices.Clone(t.inputs.groups), func(group []int) bool {
		return len(group) == 0 || term.Lengthscales[group[0]] >= model.Idle
	})
}
