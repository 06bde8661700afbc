package plan

import "gradlab/internal/datasets"

// learners counts the entries that learn θ.
func (s Spec) learners() (count int) {
	for _, entry := range s.Samplers {
		if entry.learnsTheta() {
			count++
		}
	}
	return count
}

// AllLearn says whether every entry learns θ, so that the model's own θ is only where they start.
func (s Spec) AllLearn() bool { return s.learners() == len(s.Samplers) }

// Constraints are what a spec sets of its model.
func (s Spec) Constraints() datasets.Constraints {
	m := s.Model
	c := datasets.Constraints{
		Likelihood: m.Likelihood, Source: m.Source, Kernel: m.Kernel,
		Each: m.Lengthscales != nil && m.Lengthscales.Each, Period: *or(m.Period, 0), Along: m.Along,
		PriorMean: m.PriorMean, Parameters: m.Parameters, Learnt: s.learners() > 0,
	}
	for _, term := range m.Terms() {
		c.Terms = append(c.Terms, term.numbers())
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
	if c.Source != "" { // which the flags of a data set cannot carry
		m.Likelihood, m.Source = c.Likelihood, c.Source
	}
	main := c.Terms[datasets.MainTerm]
	m.Lengthscale, m.Variance = given(main.Lengthscale), given(main.Variance)
	if c.Each || main.Lengthscales != nil {
		m.Lengthscales = &Lengthscales{c.Each, main.Lengthscales}
	}
	if len(c.Parameters) > 0 {
		m.Parameters = c.Parameters
	}
	return s
}
