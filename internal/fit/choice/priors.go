package choice

import (
	"math"
	"slices"

	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
)

// mostGroups is the most that get a lengthscale each.
const mostGroups = 100

func (s *search) mostFreeParameters() int {
	return model.MostTerms*(min(len(s.inputs.groups), mostGroups)+3) + 3
}

// freeParameters lists the numbers that a candidate leaves to the fit. Their priors are wide, and go by the data's own units.
// They keep a handful of rows from choosing something extreme.
func (t *trainer) freeParameters(c candidate) (free []evidence.FreeParameter) {
	for i, term := range c.Covariance.Terms {
		free = slices.Concat(free, t.freeVariance(c, i, term), t.freeLengthscales(c, i, term))
		if term.Kernel.Is(model.Periodic) && t.asked.Period == 0 && !c.roundPeriod {
			// A period is known to about one cycle over the data before it is fitted.
			at, width := math.Log(term.Period), min(0.3, term.Period/t.spanOf(term.Along))
			free = append(free, evidence.FreeParameter{Kind: evidence.Period, Term: i, Mean: at, SD: width, Low: at - width, High: at + width})
		}
	}
	if t.fitsMean(c) {
		mean := t.likelyMean()
		free = append(free, evidence.FreeParameter{Kind: evidence.PriorMean, Mean: mean, SD: 3, Low: mean - 30, High: mean + 30})
	}
	return append(free, t.freeLikelihoodParameters(c)...)
}

// logNormal has its prior about a typical value, and its bounds as factors on that.
func logNormal(kind evidence.Kind, typical, sd, low, high float64) evidence.FreeParameter {
	return evidence.FreeParameter{Kind: kind, Mean: math.Log(typical), SD: sd, Low: math.Log(typical * low), High: math.Log(typical * high)}
}

func (t *trainer) freeVariance(c candidate, i int, term model.Term) []evidence.FreeParameter {
	k := logNormal(evidence.Variance, t.unit, 2, 1e-6, 1e4)
	switch {
	case t.givenTerm(i).Variance != 0, term.Kernel.Is(model.Given) && !c.rescaled:
		return nil
	case term.Kernel.Is(model.Linear) && !t.lengthscalesAreGiven(i): // those set its slopes
		return nil
	case term.Kernel.Is(model.Given):
		term.Variance = 1
		k = logNormal(evidence.Variance, t.unit/model.NewCovariance(term).TypicalVariance(t.points), 2, 1e-6, 1e4)
	case !t.isMeasured(): // with a larger variance, separable classes are slow to sample
		k.High = math.Log(400)
	}
	k.Term = i
	return []evidence.FreeParameter{k}
}

func (t *trainer) freeLengthscales(c candidate, i int, term model.Term) (free []evidence.FreeParameter) {
	if t.lengthscalesAreGiven(i) || term.Kernel.Is(model.Given) {
		return nil
	}
	if term.Kernel.Is(model.Periodic) {
		k := logNormal(evidence.Lengthscale, 1, 1, 0.1, 10)
		k.Term, k.Inputs = i, []int{term.Along}
		return []evidence.FreeParameter{k}
	}
	typicalDistance := t.inputs.typicalDistance
	if len(t.inputs.groups) > mostGroups { // of so many, only the inputs that passed the screening count
		typicalDistance = math.Sqrt(float64(len(t.activeGroups(term))))
	}
	for _, group := range t.tiedGroups(term, c.tyings[i]) {
		k := logNormal(evidence.Lengthscale, typicalDistance*t.inputs.scales[group[0]], 1.5, 1e-4, 1e3)
		if term.Kernel.Is(model.Linear) && !t.isMeasured() {
			k.Low = k.Mean - math.Log(20)
		}
		k.Term, k.Inputs = i, group
		free = append(free, k)
	}
	return free
}

// tiedGroups lists the inputs that share each of a term's free parameters.
func (t *trainer) tiedGroups(term model.Term, how tying) (tied [][]int) {
	groups := t.activeGroups(term)
	if how == together && len(groups) > 0 {
		return [][]int{slices.Concat(groups...)}
	}
	for _, group := range groups {
		if how == byInput && slices.Equal(group, t.inputs.place) {
			tied = slices.AppendSeq(tied, slices.Chunk(group, 1))
		} else {
			tied = append(tied, group)
		}
	}
	return tied
}

func (t *trainer) freeLikelihoodParameters(c candidate) (free []evidence.FreeParameter) {
	for _, p := range c.Family.Parameters {
		k := logNormal(evidence.Parameter, p.Default, p.LogSD, p.Low/p.Default, p.High/p.Default)
		if p.Residual {
			k = logNormal(evidence.Parameter, t.unit/5, 2.5, 1e-8, 100)
		} else if p.Scripted {
			k = logNormal(evidence.Parameter, t.script.parameters[p.Name], plan.ScriptParameterSD, 1e-8, 1e4)
		}
		k.Parameter = p
		if k.SD > 0 && t.asked.Parameters[p.Name] == 0 {
			free = append(free, k)
		}
	}
	return free
}
