package datasets

import (
	"cmp"
	"maps"

	"gradlab/internal/engine/model"
)

// Constraints are the parts of a model that a user has set. What is empty is left to the evidence.
type Constraints struct {
	Likelihood, Kernel string
	// Source is the text of a likelihood that is a script.
	Source string
	// Terms have the lengthscales and variances that are set, by their places in the sum. They have no kernels, since
	// the sum may be open.
	Terms model.Terms
	// Each asks for a lengthscale for each input.
	Each bool
	// Period and Along, which names an input, are for the periodic term, wherever in the sum that is.
	Period     float64
	Along      string
	PriorMean  *float64
	Parameters map[string]float64
	// Learnt says that a sampler is to learn θ.
	Learnt bool
}

// ByHand says that the user sets or learns the covariance's numbers. Those mean what they do in the plain model, so
// that is the one that they get, unless they name another kernel or likelihood.
func (c Constraints) ByHand() bool {
	main := c.Terms.At(MainTerm)
	return c.Learnt || main.Lengthscale != 0 || main.Lengthscales != nil || main.Variance != 0
}

// Over returns the constraints with whatever they leave open taken from earlier ones. Of the terms, only the
// main one inherits, since the others may now be different kernels.
func (c Constraints) Over(earlier Constraints) Constraints {
	if c.Kernel == "" || c.Kernel == earlier.Kernel {
		c.Kernel, c.Period, c.Along = earlier.Kernel, cmp.Or(c.Period, earlier.Period), cmp.Or(c.Along, earlier.Along)
	}
	terms := make(model.Terms, max(len(c.Terms), MainTerm+1))
	copy(terms, c.Terms)
	main, earlierMain := &terms[MainTerm], earlier.Terms.At(MainTerm)
	main.Variance = cmp.Or(main.Variance, earlierMain.Variance)
	if main.Lengthscale == 0 && main.Lengthscales == nil && !c.Each {
		main.Lengthscale, main.Lengthscales, c.Each = earlierMain.Lengthscale, earlierMain.Lengthscales, earlier.Each
	}
	sameName := c.Likelihood == "" || c.Likelihood == earlier.Likelihood
	if sameName {
		c.Likelihood, c.Source = earlier.Likelihood, cmp.Or(c.Source, earlier.Source)
	}
	if sameName && c.Source == earlier.Source {
		own := c.Parameters
		c.Parameters = map[string]float64{}
		maps.Copy(c.Parameters, earlier.Parameters)
		maps.Copy(c.Parameters, own)
	}
	c.Terms, c.PriorMean = terms, cmp.Or(c.PriorMean, earlier.PriorMean)
	return c
}
