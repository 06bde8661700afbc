package choice

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/phrase"
)

// apply returns the data set with a candidate's model.
func (s *search) apply(c candidate, t *trainer) *datasets.Dataset {
	d := *s.data
	d.Chosen, d.Asked, d.Rationale = true, s.asked, datasets.Rationale{Reasons: s.reasons, Holdout: d.Holdout}
	d.Likelihood, d.Source, d.Terms = c.Family.Name, c.Family.Source, nil
	if !c.Family.IsScript() {
		d.Columns, d.Unobserved.Columns = nil, nil
	}
	for _, term := range c.Covariance.Terms {
		d.Terms = append(d.Terms, s.rounded(term))
	}
	d.PriorMean = c.Observations.Mean - t.shift
	if t.fitsMean(c) {
		d.PriorMean = phrase.RoundedTo(3, d.PriorMean)
	}
	d.Parameters = nil
	for _, p := range c.Family.Parameters {
		if d.Parameters == nil {
			d.Parameters = map[string]float64{}
		}
		d.Parameters[p.Name] = cmp.Or(s.asked.Parameters[p.Name], phrase.RoundedTo(3, p.Of(c.Observations)))
	}
	if c.Family.Response == model.Measurements {
		y := d.Y
		if c.Family.Widens != "" {
			y = slices.DeleteFunc(slices.Clone(y), farFromTheRest(y))
		}
		d.Unit = phrase.RoundedTo(3, unitOf(c.Family, y))
	}
	if s.script != nil && s.script.measured {
		d.Unit = phrase.RoundedTo(3, s.script.unit)
	}
	if !d.Standardise && d.Grid == 0 && d.ImageSide == 0 {
		d.InputUnit = d.Terms[datasets.MainTerm].Lengthscale
		if s.asked.Terms.At(datasets.MainTerm).Lengthscale != 0 || d.InputUnit >= model.Idle { // θ's prior goes by the data, and not by a setting
			d.InputUnit = phrase.RoundedTo(3, s.inputs.typicalScale())
		}
	}
	s.keepGiven(&d)
	return &d
}

// keepGiven undoes the rounding of what the user set.
func (s *search) keepGiven(d *datasets.Dataset) {
	main, given := &d.Terms[datasets.MainTerm], s.asked.Terms.At(datasets.MainTerm)
	main.Variance = cmp.Or(given.Variance, main.Variance)
	if given.Lengthscale != 0 {
		main.Lengthscale, main.Lengthscales = given.Lengthscale, nil
	} else if len(given.Lengthscales) == d.Scaled.Cols {
		main.Lengthscales = given.Lengthscales
	}
	if s.asked.PriorMean != nil {
		d.PriorMean = *s.asked.PriorMean
	}
}

// rounded writes a fitted term as a datasets.Model has it: to a few digits, with one lengthscale if all inputs share it.
func (s *search) rounded(c model.Term) model.Term {
	term := model.Term{Kernel: c.Kernel, Lengthscale: 1, Variance: phrase.RoundedTo(3, c.Variance)}
	if c.Kernel.Is(model.Periodic) {
		term.Lengthscale = phrase.RoundedTo(3, c.LengthscaleOf(c.Along))
		term.Period, term.Along = cmp.Or(s.asked.Period, phrase.RoundedTo(7, c.Period*s.data.Spread[c.Along])), c.Along
	}
	if c.Kernel.Is(model.Periodic) || c.Kernel.Is(model.Given) {
		return term
	}
	var seen []float64
	logSum, active := 0.0, 0
	for input := range s.data.Scaled.Cols {
		lengthscale := min(phrase.RoundedTo(3, c.LengthscaleOf(input)), model.Idle)
		term.Lengthscales = append(term.Lengthscales, lengthscale)
		if !s.inputs.aside[input] {
			seen = append(seen, lengthscale)
		}
		if lengthscale < model.Idle {
			logSum, active = logSum+math.Log(lengthscale), active+1
		}
	}
	term.Lengthscale = model.Idle
	if active > 0 {
		term.Lengthscale = phrase.RoundedTo(3, math.Exp(logSum/float64(active)))
	}
	if !s.asked.Each && (seen == nil || slices.Min(seen) == slices.Max(seen)) {
		term.Lengthscales = nil
	}
	return term
}
