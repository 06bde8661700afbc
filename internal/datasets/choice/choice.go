// Package choice gives a user's table its model. It compares a few candidates by their marginal likelihood, within
// what the user has set, and says in words what it found. Its work is budgeted by the table's size and never by a
// clock, so a table always gets the same model.
package choice

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
	"gradlab/internal/turn"
)

// search holds what stays the same while a model is chosen.
type search struct {
	data   *datasets.Dataset
	asked  datasets.Constraints
	budget turn.Budget
	// kernels is nil unless the sum is settled. plain is the family with the least spread that may be taken, and wide
	// is the one with more, if that is open.
	kernels     []model.Kernel
	plain, wide model.Family
	inputs      inputs
	reasons     []string
	// from and to are the shares of all the work between which the present part of it lies.
	from, to float64
}

func newSearch(data *datasets.Dataset, asked datasets.Constraints, budget turn.Budget) (*search, error) {
	s := &search{data: data, asked: asked, budget: budget, to: 1}
	if err := cmp.Or(s.settleFamilies(), s.settleKernels()); err != nil {
		return nil, err
	}
	s.inputs = inputsOf(data, s.oneLengthscale())
	return s, nil
}

// Sketch returns the data set with a model of the form that is asked for, and numbers that are only a guess. It costs
// next to nothing, so a spec can be checked on it before Choose.
func Sketch(data *datasets.Dataset, asked datasets.Constraints) (*datasets.Dataset, error) {
	s, err := newSearch(data, asked, turn.Budget{})
	if err != nil {
		return nil, err
	}
	t := s.newTrial(s.sample(s.order(), 100))
	kernels := s.kernels
	if kernels == nil {
		kernels = []model.Kernel{s.smoothKernel()}
	}
	return s.apply(t.start(s.plain, kernels...), t), nil
}

// Choose returns the data set with its model, and the reasons for it. The two share their rows.
func Choose(data *datasets.Dataset, asked datasets.Constraints, budget turn.Budget) (*datasets.Dataset, error) {
	s, err := newSearch(data, asked, budget)
	if err != nil {
		return nil, err
	}
	most := s.affordableRows()
	rows := min(most, len(data.Y))
	budget.Take(2*evidence.Bytes(min(rows, screeningRows), s.fields(), data.Scaled.Cols, s.mostKnobs()) +
		evidence.Bytes(rows, s.fields(), data.Scaled.Cols, s.mostKnobs()) + 64*len(data.Y))
	best, t := s.chooseOn(s.sample(s.order(), most))
	if best.Failed() {
		return nil, errors.New("model: it cannot be fitted with these settings; leave some out, or bring them nearer to the size of the data")
	}
	best = t.withinRank(best)
	s.explain(best, t)
	chosen := s.apply(best, t)
	if data.Holdout != nil {
		s.report(0.95, "simple models, for the held-out rows")
		chosen.Holdout = t.baselines(best)
	}
	return chosen, nil
}

func (s *search) report(share float64, stage string) {
	s.budget.Report(s.from+share*(s.to-s.from), stage)
}

func (s *search) say(format string, args ...any) {
	s.reasons = append(s.reasons, fmt.Sprintf(format, args...))
}

func (s *search) fields() int { return max(1, s.data.Observations().Classes) }

// byHand says whether the covariance's numbers are the user's, or will be learnt.
func (s *search) byHand() bool { return s.asked.ByHand() || s.data.Table.Rows > 0 }

func (s *search) oneLengthscale() bool {
	return s.asked.First.Lengthscale != 0 || (s.asked.Learnt && !s.asked.Each && s.asked.First.Lengthscales == nil)
}

// smoothKernel is the plain model's.
func (s *search) smoothKernel() model.Kernel {
	if s.data.Grid > 0 {
		return model.Exponential
	}
	return model.SquaredExponential
}

func (s *search) settleFamilies() error {
	kind := model.FamilyNamed(s.data.Likelihood).Response
	if s.asked.Likelihood != "" {
		if s.plain = model.FamilyNamed(s.asked.Likelihood); s.plain.Response != kind {
			return fmt.Errorf("model.likelihood: the response was read for %s, so it cannot take %.40q; add the file again with that likelihood", s.data.Likelihood, s.asked.Likelihood)
		}
		return nil
	}
	given := slices.Collect(maps.Keys(s.asked.Parameters))
	takers := model.FamiliesWhere(func(f model.Family) bool { return f.Response == kind && f.TakesAll(given) })
	s.plain = append(takers, model.FamiliesFor(kind)[0])[0] // a parameter that none takes is for the spec's check to refuse
	if wider := model.FamiliesWhere(func(f model.Family) bool { return f.Widens == s.plain.Name }); len(wider) > 0 && given == nil && !s.byHand() && s.data.Grid == 0 {
		s.wide = wider[0]
	}
	return nil
}

func (s *search) settleKernels() (err error) {
	switch a := s.asked; {
	case a.Kernel != "":
		if s.kernels, err = model.KernelsOf(a.Kernel); err != nil {
			return fmt.Errorf("model.kernel: %w", err)
		}
	case s.data.Table.Rows > 0:
		s.kernels = []model.Kernel{model.Given}
	case a.ByHand() && a.Period != 0:
		s.kernels = []model.Kernel{s.smoothKernel(), model.Periodic}
	case a.ByHand() || (a.Each && a.Period == 0):
		s.kernels = []model.Kernel{s.smoothKernel()}
	}
	return nil
}

// apply returns the data set with a candidate's model.
func (s *search) apply(c candidate, t *trial) *datasets.Dataset {
	d := *s.data
	d.Chosen, d.Asked, d.Reasons = true, s.asked, s.reasons
	d.Likelihood, d.Kernel, d.Period, d.Along = c.Family.Name, model.SumOf(c.Covariance.Kernels()), 0, 0
	var terms []datasets.Term
	for _, term := range c.Covariance.Terms() {
		terms = append(terms, s.numbersOf(term))
		if term.Kernel.Is(model.Periodic) {
			d.Period, d.Along = roundedTo(9, term.Period*d.Spread[term.Along]), term.Along
		}
	}
	d.Lengthscale, d.Lengthscales, d.Variance, d.Further = terms[0].Lengthscale, terms[0].Lengthscales, terms[0].Variance, nil
	d.Further = append(d.Further, terms[1:]...)
	if d.PriorMean = c.Observations.Mean - t.shift; t.fitsMean(c) {
		d.PriorMean = roundedTo(3, d.PriorMean)
	}
	d.Parameters = nil
	for _, p := range c.Family.Parameters {
		if d.Parameters == nil {
			d.Parameters = map[string]float64{}
		}
		d.Parameters[p.Name] = cmp.Or(s.asked.Parameters[p.Name], roundedTo(3, p.Of(c.Observations)))
	}
	if c.Family.Response == model.Measurements {
		d.Unit = roundedTo(3, t.unit)
	}
	if !d.Standardise && d.Grid == 0 && d.ImageSide == 0 {
		d.InputUnit = d.Lengthscale
		if s.asked.First.Lengthscale != 0 || d.Lengthscale >= model.Idle { // θ's prior goes by the data, and not by a setting
			d.InputUnit = roundedTo(3, s.inputs.typicalScale())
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
	term := datasets.Term{Lengthscale: 1, Variance: roundedTo(3, c.Variance)}
	if c.Kernel.Is(model.Periodic) {
		term.Lengthscale = roundedTo(3, c.LengthscaleOf(c.Along))
	}
	if c.Kernel.Is(model.Periodic) || c.Kernel.Is(model.Given) {
		return term
	}
	var seen []float64
	logSum, active := 0.0, 0
	for input := range s.data.Scaled.Cols {
		lengthscale := min(roundedTo(3, c.LengthscaleOf(input)), model.Idle)
		term.Lengthscales = append(term.Lengthscales, lengthscale)
		if !s.inputs.aside[input] {
			seen = append(seen, lengthscale)
		}
		if lengthscale < model.Idle {
			logSum, active = logSum+math.Log(lengthscale), active+1
		}
	}
	if term.Lengthscale = model.Idle; active > 0 {
		term.Lengthscale = roundedTo(3, math.Exp(logSum/float64(active)))
	}
	if !s.asked.Each && (seen == nil || slices.Min(seen) == slices.Max(seen)) {
		term.Lengthscales = nil
	}
	return term
}

func roundedTo(digits int, v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}
