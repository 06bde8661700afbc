package datasets

import (
	"cmp"
	"maps"
)

// Constraints are the parts of a model that a user has set. What is empty is left to the evidence.
type Constraints struct {
	Likelihood, Kernel string
	First              Term
	Further            []Term
	// Each asks for a lengthscale for each input.
	Each   bool
	Period float64
	// Along names a periodic term's input.
	Along      string
	PriorMean  *float64
	Parameters map[string]float64
	// Learnt says that a sampler is to learn θ.
	Learnt bool
}

// ByHand says that the user sets or learns the covariance's numbers. Those mean what they do in the plain model, so
// that is the one that they get, unless they name another kernel or likelihood.
func (c Constraints) ByHand() bool {
	return c.Learnt || c.First.Lengthscale != 0 || c.First.Lengthscales != nil || c.First.Variance != 0
}

// Over returns the constraints with whatever they leave open taken from earlier ones.
func (c Constraints) Over(earlier Constraints) Constraints {
	if c.Kernel == "" || c.Kernel == earlier.Kernel {
		c.Kernel, c.Period, c.Along = earlier.Kernel, cmp.Or(c.Period, earlier.Period), cmp.Or(c.Along, earlier.Along)
	}
	if c.First.Lengthscale == 0 && c.First.Lengthscales == nil && !c.Each {
		c.First.Lengthscale, c.First.Lengthscales, c.Each = earlier.First.Lengthscale, earlier.First.Lengthscales, earlier.Each
	}
	if c.Likelihood == "" || c.Likelihood == earlier.Likelihood {
		own := c.Parameters
		c.Likelihood, c.Parameters = cmp.Or(c.Likelihood, earlier.Likelihood), map[string]float64{}
		maps.Copy(c.Parameters, earlier.Parameters)
		maps.Copy(c.Parameters, own)
	}
	c.First.Variance, c.PriorMean = cmp.Or(c.First.Variance, earlier.First.Variance), cmp.Or(c.PriorMean, earlier.PriorMean)
	return c
}
