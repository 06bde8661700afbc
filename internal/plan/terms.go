package plan

import (
	"fmt"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// The released JSON has the main term's numbers as fields of the model, and the other terms' in a list, "further".
// This file translates between that and one list.

// TermSpec has the numbers of one term of a sum of kernels.
type TermSpec struct {
	Lengthscale  *float64      `json:"lengthscale,omitempty"`
	Lengthscales *Lengthscales `json:"lengthscales,omitempty"`
	Variance     *float64      `json:"variance,omitempty"`
}

// numbers has 0 for one that is left out.
func (t TermSpec) numbers() model.Term {
	term := model.Term{Lengthscale: *or(t.Lengthscale, 0), Variance: *or(t.Variance, 0)}
	if t.Lengthscales != nil {
		term.Lengthscales = t.Lengthscales.Values
	}
	return term
}

// Terms lists what the spec gives for each term.
func (m ModelSpec) Terms() []TermSpec {
	return append([]TermSpec{{m.Lengthscale, m.Lengthscales, m.Variance}}, m.Further...)
}

// termsOfSum is Terms, cut or padded with empty ones to the length of a sum.
func (m ModelSpec) termsOfSum(length int) []TermSpec {
	terms := make([]TermSpec, length)
	copy(terms, m.Terms())
	return terms
}

func (m *ModelSpec) setTerms(terms []TermSpec) {
	m.Lengthscale, m.Lengthscales, m.Variance = terms[0].Lengthscale, terms[0].Lengthscales, terms[0].Variance
	m.Further = append([]TermSpec(nil), terms[1:]...) // nil for a single term
}

// termPrefix begins the names of a term's fields.
func termPrefix(place int) string {
	if place == datasets.MainTerm {
		return "model."
	}
	return fmt.Sprintf("model.further[%d].", place-1)
}

// spareTerms refuses numbers for more terms than the sum has.
func (c *checker) spareTerms(m *ModelSpec, length int) {
	if len(m.Further) >= length {
		c.fail("model.further", "has an entry for each term after the first, and %s has %d, not %d", m.Kernel, length-1, len(m.Further))
	}
}
