package choice

import (
	"math"
	"slices"

	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
)

// mostGroups is the most that get a lengthscale each.
const mostGroups = 100

func (s *search) mostKnobs() int {
	return model.MostTerms*(min(len(s.inputs.groups), mostGroups)+3) + 3
}

// knobs lists the numbers that a candidate leaves to the fit. Their priors are wide, and go by the data's own units.
// They keep a handful of rows from choosing something extreme.
func (t *trial) knobs(c candidate) (knobs []evidence.Knob) {
	for i, term := range c.Covariance.Terms() {
		knobs = slices.Concat(knobs, t.varianceKnobs(c, i, term), t.lengthscaleKnobs(c, i, term))
		if term.Kernel.Is(model.Periodic) && t.asked.Period == 0 && !c.roundPeriod {
			// A period is known to about one cycle over the data before it is fitted.
			at, width := math.Log(term.Period), min(0.3, term.Period/t.spanOf(term.Along))
			knobs = append(knobs, evidence.Knob{Kind: evidence.Period, Term: i, Mean: at, SD: width, Low: at - width, High: at + width})
		}
	}
	if t.fitsMean(c) {
		mean := t.likelyMean()
		knobs = append(knobs, evidence.Knob{Kind: evidence.PriorMean, Mean: mean, SD: 3, Low: mean - 30, High: mean + 30})
	}
	return append(knobs, t.parameterKnobs(c)...)
}

// logKnob has its prior about a typical value, and its bounds as factors on that.
func logKnob(kind evidence.Kind, typical, sd, low, high float64) evidence.Knob {
	return evidence.Knob{Kind: kind, Mean: math.Log(typical), SD: sd, Low: math.Log(typical * low), High: math.Log(typical * high)}
}

func (t *trial) varianceKnobs(c candidate, i int, term model.Covariance) []evidence.Knob {
	k := logKnob(evidence.Variance, t.unit, 2, 1e-6, 1e4)
	switch {
	case t.givenTerm(i).Variance != 0, term.Kernel.Is(model.Given) && !c.rescaled:
		return nil
	case term.Kernel.Is(model.Linear) && !t.lengthscalesAreGiven(i): // those set its slopes
		return nil
	case term.Kernel.Is(model.Given):
		term.Variance = 1
		k = logKnob(evidence.Variance, t.unit/term.TypicalVariance(t.points), 2, 1e-6, 1e4)
	case c.Family.Response != model.Measurements: // beyond this, classes that a curve parts are slow to sample
		k.High = math.Log(400)
	}
	k.Term = i
	return []evidence.Knob{k}
}

func (t *trial) lengthscaleKnobs(c candidate, i int, term model.Covariance) (knobs []evidence.Knob) {
	if t.lengthscalesAreGiven(i) || term.Kernel.Is(model.Given) {
		return nil
	}
	if term.Kernel.Is(model.Periodic) {
		k := logKnob(evidence.Lengthscale, 1, 1, 0.1, 10)
		k.Term, k.Inputs = i, []int{term.Along}
		return []evidence.Knob{k}
	}
	reach := t.inputs.reach
	if len(t.inputs.groups) > mostGroups { // only those that were sifted out of so many count
		reach = math.Sqrt(float64(len(t.activeGroups(term))))
	}
	for _, group := range t.tiedGroups(term, c.tyings[i]) {
		k := logKnob(evidence.Lengthscale, reach*t.inputs.scales[group[0]], 1.5, 1e-4, 1e3)
		if term.Kernel.Is(model.Linear) && c.Family.Response != model.Measurements {
			k.Low = k.Mean - math.Log(20)
		}
		k.Term, k.Inputs = i, group
		knobs = append(knobs, k)
	}
	return knobs
}

// tiedGroups lists the inputs that share each of a term's knobs.
func (t *trial) tiedGroups(term model.Covariance, how tying) (tied [][]int) {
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

func (t *trial) parameterKnobs(c candidate) (knobs []evidence.Knob) {
	for _, p := range c.Family.Parameters {
		k := logKnob(evidence.Parameter, p.Default, p.LogSD, p.Low/p.Default, p.High/p.Default)
		if p.Residual {
			k = logKnob(evidence.Parameter, t.unit/5, 2.5, 1e-8, 100)
		}
		k.Parameter = p
		if k.SD > 0 && t.asked.Parameters[p.Name] == 0 {
			knobs = append(knobs, k)
		}
	}
	return knobs
}
