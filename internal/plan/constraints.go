package plan

import (
	"cmp"
	"maps"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
)

// learners counts the entries that learn θ.
func (s Spec) learners() (count int) {
	for _, entry := range s.Samplers {
		if d, _ := sampler.Find(entry.Name); d.Learns() {
			count++
		}
	}
	return count
}

func (t TermSpec) numbers() datasets.Term {
	term := datasets.Term{Lengthscale: *or(t.Lengthscale, 0), Variance: *or(t.Variance, 0)}
	if t.Lengthscales != nil {
		term.Lengthscales = t.Lengthscales.Values
	}
	return term
}

// Constraints are what a spec sets of its model.
func (s Spec) Constraints() datasets.Constraints {
	m := s.Model
	c := datasets.Constraints{
		Likelihood: m.Likelihood, Kernel: m.Kernel, First: TermSpec{m.Lengthscale, m.Lengthscales, m.Variance}.numbers(),
		Each: m.Lengthscales != nil && m.Lengthscales.Each, Period: *or(m.Period, 0), Along: m.Along,
		PriorMean: m.PriorMean, Parameters: m.Parameters, Learnt: s.learners() > 0,
	}
	for _, term := range m.Further {
		c.Further = append(c.Further, term.numbers())
	}
	return c
}

// Within returns the spec with what was asked of its data set written into it, so that it gives the same model on the
// same rows when they are read again.
func (s Spec) Within(asked datasets.Constraints) Spec {
	given := func(v float64) *float64 {
		if v == 0 {
			return nil
		}
		return &v
	}
	c, m := s.Constraints().Over(asked), &s.Model
	m.Kernel, m.Along, m.Period, m.PriorMean = c.Kernel, c.Along, given(c.Period), c.PriorMean
	m.Lengthscale, m.Variance = given(c.First.Lengthscale), given(c.First.Variance)
	if c.Each || c.First.Lengthscales != nil {
		m.Lengthscales = &Lengthscales{c.Each, c.First.Lengthscales}
	}
	if len(c.Parameters) > 0 {
		m.Parameters = c.Parameters
	}
	return s
}

// Refit says whether a spec asks for numbers that its data set does not have, and under which constraints to fit them.
//
// A model that was chosen on evidence is chosen again, given whatever the spec changes. Any other keeps its numbers,
// and needs a fit only for a new form: a sum, a kernel that is not of distance, a lengthscale for each input, or a likelihood.
func Refit(spec Spec, data *datasets.Dataset) (datasets.Constraints, bool) {
	c := spec.Constraints()
	if data.Chosen {
		return c.Over(data.Asked), c.Learnt || departs(c, data)
	}
	kernels, _ := model.KernelsOf(cmp.Or(c.Kernel, data.Kernel)) // Check refuses a wrong one
	newForm := len(kernels) > 1 || (len(kernels) == 1 && !kernels[0].Isotropic()) || (c.Each && spec.learners() < len(spec.Samplers))
	kept := datasets.Constraints{Kernel: data.Kernel, PriorMean: &data.PriorMean, Likelihood: data.Likelihood, Parameters: data.Parameters}
	if !newForm {
		kept.First = data.Terms()[0]
	}
	return c.Over(kept), newForm || cmp.Or(c.Likelihood, data.Likelihood) != data.Likelihood
}

// departs says whether anything that is set differs from the data set's own model.
func departs(c datasets.Constraints, data *datasets.Dataset) bool {
	terms := data.Terms()
	for i, given := range append([]datasets.Term{c.First}, c.Further...) {
		if i >= len(terms) || differs(given.Variance, terms[i].Variance) ||
			(given.Lengthscale != 0 && (given.Lengthscale != terms[i].Lengthscale || terms[i].Lengthscales != nil)) ||
			(given.Lengthscales != nil && !slices.Equal(given.Lengthscales, terms[i].Lengthscales)) {
			return true
		}
	}
	parameters := maps.Clone(c.Parameters)
	maps.DeleteFunc(parameters, func(name string, value float64) bool { return value == data.Parameters[name] })
	return len(parameters) > 0 || (c.Each && !data.Asked.Each) || differs(c.Kernel, data.Kernel) || differs(c.Likelihood, data.Likelihood) ||
		differs(c.Period, data.Period) || differs(c.Along, data.InputNames[data.Along]) || *or(c.PriorMean, data.PriorMean) != data.PriorMean
}

func differs[T comparable](given, own T) bool { return cmp.Or(given, own) != own }
