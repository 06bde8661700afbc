package evidence

import (
	"maps"
	"math"
	"slices"

	"gradlab/internal/engine/model"
)

// Kind is what a knob moves.
type Kind int

// The kinds. All but PriorMean are moved on the log scale.
const (
	Variance Kind = iota
	Lengthscale
	Period
	Parameter
	PriorMean
)

// Knob is one number that a fit may move, with a normal prior, and bounds.
type Knob struct {
	Kind Kind
	// Term is the covariance's, counted from 0.
	Term int
	// Inputs are those whose lengthscales keep their ratios. The first one's is the knob's value.
	Inputs    []int
	Parameter model.Parameter

	Mean, SD, Low, High float64
}

// Of is the knob's value in a problem.
func (k Knob) Of(p model.Problem) float64 {
	term := p.Covariance.Terms()[k.Term]
	switch k.Kind {
	case Variance:
		return math.Log(term.Variance)
	case Lengthscale:
		return math.Log(term.LengthscaleOf(k.Inputs[0]))
	case Period:
		return math.Log(term.Period)
	case Parameter:
		return math.Log(k.Parameter.Of(p.Observations))
	}
	return p.Observations.Mean
}

// Moved returns the problem with the knob turned by so much. A term with a knob on its lengthscales must list them.
func (k Knob) Moved(p model.Problem, by float64) model.Problem {
	terms, factor := p.Covariance.Terms(), math.Exp(by)
	switch term := &terms[k.Term]; k.Kind {
	case Variance:
		term.Variance *= factor
	case Lengthscale:
		term.Lengthscales = slices.Clone(term.Lengthscales)
		for _, input := range k.Inputs {
			term.Lengthscales[input] *= factor
		}
	case Period:
		term.Period *= factor
	case Parameter:
		p.Observations.Parameters = maps.Clone(p.Observations.Parameters)
		p.Observations.Parameters[k.Parameter.Name] *= factor
	case PriorMean:
		p.Observations.Mean += by
	}
	p.Covariance = model.Sum(terms)
	return p
}

// LogPrior is that of some knobs' values, less its value at their means.
func LogPrior(p model.Problem, knobs []Knob) (sum float64) {
	for _, k := range knobs {
		z := (k.Of(p) - k.Mean) / k.SD
		sum -= z * z / 2
	}
	return sum
}
