package evidence

import (
	"maps"
	"math"
	"slices"

	"gradlab/internal/engine/model"
)

// Kind is what a free parameter moves.
type Kind int

// The kinds. All but PriorMean are moved on the log scale.
const (
	Variance Kind = iota
	Lengthscale
	Period
	Parameter
	PriorMean
)

// FreeParameter is one number that a fit may move, with a normal prior, and bounds.
type FreeParameter struct {
	Kind Kind
	// Term is the covariance's, counted from 0.
	Term int
	// Inputs are those whose lengthscales keep their ratios. The first one's is the free parameter's value.
	Inputs    []int
	Parameter model.Parameter

	Mean, SD, Low, High float64
}

// Of is the free parameter's value in a problem.
func (k FreeParameter) Of(p model.Problem) float64 {
	term := p.Covariance.Terms[k.Term]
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

// Moved returns the problem with the parameter moved by so much. A term whose lengthscales are free must list them.
func (k FreeParameter) Moved(p model.Problem, by float64) model.Problem {
	terms, factor := slices.Clone(p.Covariance.Terms), math.Exp(by)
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
	p.Covariance.Terms = terms
	return p
}

// LogPrior is that of some free parameters' values, less its value at their means.
func LogPrior(p model.Problem, free []FreeParameter) (sum float64) {
	for _, k := range free {
		z := (k.Of(p) - k.Mean) / k.SD
		sum -= z * z / 2
	}
	return sum
}
