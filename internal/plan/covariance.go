package plan

import (
	"cmp"
	"fmt"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// TermSpec has the numbers of one term of a sum of kernels.
type TermSpec struct {
	Lengthscale  *float64      `json:"lengthscale,omitempty"`
	Lengthscales *Lengthscales `json:"lengthscales,omitempty"`
	Variance     *float64      `json:"variance,omitempty"`
}

// furtherTerm returns what a spec gives for a term after the first, and the numbers that fill that in.
func furtherTerm(m ModelSpec, s datasets.Settings, sum string, term int) (given TermSpec, fallback datasets.Term) {
	if term <= len(m.Further) {
		given = m.Further[term-1]
	}
	if sum == s.Kernel && term <= len(s.Further) {
		return given, s.Further[term-1]
	}
	return given, datasets.Term{Lengthscale: 1, Variance: s.Variance}
}

// covariance checks a model's kernel with its numbers, and fills them in. learnt says that every sampler learns θ.
func (c *checker) covariance(m *ModelSpec, data *datasets.Dataset, learnt bool) model.Covariance {
	kernels := c.kernels(m, data)
	if kernels == nil {
		return model.Covariance{}
	}
	first := TermSpec{m.Lengthscale, m.Lengthscales, m.Variance}
	terms := []datasets.Term{c.term("model.", &first, kernels[0], data.Terms()[0], data, learnt)}
	m.Lengthscale, m.Lengthscales, m.Variance = first.Lengthscale, first.Lengthscales, first.Variance

	if len(m.Further) >= len(kernels) {
		c.fail("model.further", "has an entry for each term after the first, and %s has %d, not %d", m.Kernel, len(kernels)-1, len(m.Further))
	}
	var further []TermSpec
	for i := 1; i < len(kernels); i++ {
		given, fallback := furtherTerm(*m, data.Settings, m.Kernel, i)
		terms = append(terms, c.term(fmt.Sprintf("model.further[%d].", i-1), &given, kernels[i], fallback, data, false))
		further = append(further, given)
	}
	m.Further = further
	along := c.season(m, kernels, data)
	if c.err != nil {
		return model.Covariance{}
	}
	return data.Covariance(kernels, terms, *or(m.Period, 0), along)
}

// kernels returns nil after a mistake.
func (c *checker) kernels(m *ModelSpec, data *datasets.Dataset) []model.Kernel {
	kernels, err := model.KernelsOf(cmp.Or(m.Kernel, data.Kernel))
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
func (c *checker) term(prefix string, t *TermSpec, kernel model.Kernel, fallback datasets.Term, data *datasets.Dataset, learnt bool) datasets.Term {
	t.Variance = c.positive(prefix+"variance", t.Variance, fallback.Variance)
	term := datasets.Term{Variance: *t.Variance, Lengthscale: 1}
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

// season checks a periodic term's period and input, fills them in, and returns the input.
func (c *checker) season(m *ModelSpec, kernels []model.Kernel, data *datasets.Dataset) (along int) {
	if !slices.ContainsFunc(kernels, model.Periodic.Is) {
		if m.Period != nil || m.Along != "" {
			c.fail("model.period", "only a kernel with a periodic term has a period, and this one is %s", m.Kernel)
		}
		return 0
	}
	along = data.TimeInput()
	if data.Period != 0 {
		along = data.Along
	}
	if m.Along != "" {
		along = slices.Index(data.InputNames, m.Along)
	}
	if !slices.Contains(data.NumberInputs(), along) {
		c.fail("model.along", "a periodic term needs an input of numbers or dates, and %.60q is not one%s", m.Along, listInputs(data.InputNames))
		return 0
	}
	m.Along, m.Period = data.InputNames[along], c.positive("model.period", m.Period, data.Period)
	return along
}
