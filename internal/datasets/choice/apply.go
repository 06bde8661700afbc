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
func (s *search) apply(c candidate, t *trial) *datasets.Dataset {
	d := *s.data
	d.Chosen, d.Asked, d.Reasons, d.Check = true, s.asked, s.reasons, nil
	d.Likelihood, d.Kernel, d.Period, d.Along = c.Family.Name, model.SumOf(c.Covariance.Kernels()), 0, 0
	var terms []datasets.Term
	for _, term := range c.Covariance.Terms() {
		terms = append(terms, s.numbersOf(term))
		if term.Kernel.Is(model.Periodic) {
			d.Period, d.Along = phrase.RoundedTo(7, term.Period*d.Spread[term.Along]), term.Along
		}
	}
	d.Lengthscale, d.Lengthscales, d.Variance, d.Further = terms[0].Lengthscale, terms[0].Lengthscales, terms[0].Variance, nil
	d.Further = append(d.Further, terms[1:]...)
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
	if !d.Standardise && d.Grid == 0 && d.ImageSide == 0 {
		d.InputUnit = d.Lengthscale
		if s.asked.First.Lengthscale != 0 || d.Lengthscale >= model.Idle { // θ's prior goes by the data, and not by a setting
			d.InputUnit = phrase.RoundedTo(3, s.inputs.typicalScale())
		}
	}
	s.keepGiven(&d)
	return &d
}

// keepGiven undoes the rounding of what the user set.
func (s *search) keepGiven(d *datasets.Dataset) {
	first := s.asked.First
	d.Variance, d.Period = cmp.Or(first.Variance, d.Variance), cmp.Or(s.asked.Period, d.Period)
	if first.Lengthscale != 0 {
		d.Lengthscale, d.Lengthscales = first.Lengthscale, nil
	} else if len(first.Lengthscales) == d.Scaled.Cols {
		d.Lengthscales = first.Lengthscales
	}
	if s.asked.PriorMean != nil {
		d.PriorMean = *s.asked.PriorMean
	}
}

// numbersOf rounds a term's, and gives it one lengthscale where that says all.
func (s *search) numbersOf(c model.Covariance) datasets.Term {
	term := datasets.Term{Lengthscale: 1, Variance: phrase.RoundedTo(3, c.Variance)}
	if c.Kernel.Is(model.Periodic) {
		term.Lengthscale = phrase.RoundedTo(3, c.LengthscaleOf(c.Along))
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
