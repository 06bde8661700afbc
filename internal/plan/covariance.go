package plan

import (
	"cmp"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// defaultTerm has the numbers that fill in what a spec leaves out of one term of a sum. The main term's carry over to any sum.
func defaultTerm(own model.Terms, sum string, place int) model.Term {
	if place == datasets.MainTerm || sum == own.Sum() {
		return own.At(place)
	}
	return model.Term{Lengthscale: 1, Variance: own.At(datasets.MainTerm).Variance}
}

// covariance checks a model's terms, and fills them in. learnt says that every sampler learns θ.
func (c *checker) covariance(m *ModelSpec, data *datasets.Dataset, learnt bool) model.Covariance {
	kernels := c.kernels(m, data)
	if kernels == nil {
		return model.Covariance{}
	}
	specs, terms := m.termsOfSum(len(kernels)), make(model.Terms, len(kernels))
	for place, kernel := range kernels {
		fallback := defaultTerm(data.Terms, m.Kernel, place)
		terms[place] = c.term(termPrefix(place), &specs[place], kernel, fallback, data, learnt && place == datasets.MainTerm)
		c.spareTerms(m, len(kernels)) // a mistake in the main term is reported before this one, and one in another term after it
	}
	m.setTerms(specs)
	c.season(m, terms, data)
	if c.err != nil {
		return model.Covariance{}
	}
	return data.Covariance(terms)
}

// kernels returns nil after a mistake.
func (c *checker) kernels(m *ModelSpec, data *datasets.Dataset) []model.Kernel {
	kernels, err := model.KernelsOf(cmp.Or(m.Kernel, data.Terms.Sum()))
	switch periodic := slices.IndexFunc(kernels, model.Periodic.Is); {
	case err != nil:
		c.fail("model.kernel", "%v", err)
	case periodic >= 0 && slices.ContainsFunc(kernels[periodic+1:], model.Periodic.Is):
		c.fail("model.kernel", "a sum takes one periodic term")
	case data.Table.Rows == 0 && slices.ContainsFunc(kernels, model.Given.Is):
		c.fail("model.kernel", "%s needs a matrix of your own (--covariance)", model.Given.Name)
	case data.Table.Rows > 0 && (!kernels[0].Is(model.Given) || slices.ContainsFunc(kernels[1:], model.Given.Is)):
		c.fail("model.kernel", "with your own covariance it is %[1]s, or a sum that begins with that, such as %[1]s+linear", model.Given.Name)
	default:
		m.Kernel = model.SumOf(kernels)
		return kernels
	}
	return nil
}

// term checks one term's numbers, whose fields begin with a prefix, and fills them in.
func (c *checker) term(prefix string, t *TermSpec, kernel model.Kernel, fallback model.Term, data *datasets.Dataset, learnt bool) model.Term {
	t.Variance = c.positive(prefix+"variance", t.Variance, fallback.Variance)
	term := model.Term{Kernel: kernel, Variance: *t.Variance, Lengthscale: 1}
	if t.Lengthscale == nil && t.Lengthscales == nil && fallback.Lengthscales != nil {
		t.Lengthscales = &Lengthscales{Values: fallback.Lengthscales}
	}
	switch {
	case kernel.Is(model.Given):
		if t.Lengthscale != nil || t.Lengthscales != nil {
			c.fail(prefix+"lengthscale", "your own covariance has none")
		}
	case t.Lengthscales != nil:
		term.Lengthscale, term.Lengthscales = 0, c.lengthscales(prefix+"lengthscales", t, fallback, data, learnt)
	default:
		t.Lengthscale = c.positive(prefix+"lengthscale", t.Lengthscale, fallback.Lengthscale)
		term.Lengthscale = *t.Lengthscale
	}
	return term
}

// season checks the periodic term's period and input, and fills them in, in the spec and in the term.
func (c *checker) season(m *ModelSpec, terms model.Terms, data *datasets.Dataset) {
	place := terms.Index(model.Periodic.Is)
	if place < 0 {
		if m.Period != nil || m.Along != "" {
			c.fail("model.period", "only a kernel with a periodic term has a period, and this one is %s", m.Kernel)
		}
		return
	}
	own, along := data.Terms.Season(), data.TimeInput()
	if own.Period != 0 {
		along = own.Along
	}
	if m.Along != "" {
		along = slices.Index(data.InputNames, m.Along)
	}
	if !slices.Contains(data.NumberInputs(), along) {
		c.fail("model.along", "a periodic term needs an input of numbers or dates, and %.60q is not one%s", m.Along, listInputs(data.InputNames))
		return
	}
	m.Along, m.Period = data.InputNames[along], c.positive("model.period", m.Period, own.Period)
	terms[place].Along, terms[place].Period = along, *m.Period
}
