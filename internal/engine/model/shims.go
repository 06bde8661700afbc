package model

// Bowl is WorkingWeights.
//
//go:fix inline
func Bowl(l Likelihood, h, x []float64) { WorkingWeights(l, h, x) }

// Concave is LogConcave.
//
//go:fix inline
func Concave(l Likelihood) bool { return LogConcave(l) }

// Bowl is WorkingWeights.
//
//go:fix inline
func (e *Evaluator) Bowl(h, x []float64) { e.WorkingWeights(h, x) }

// Bend is HessianProduct.
//
//go:fix inline
func (e *Evaluator) Bend(x, h []float64) func(dst, v []float64) { return e.HessianProduct(x, h) }

// HasSlopes is HasGradientByInput.
//
//go:fix inline
func (m *Model) HasSlopes() bool { return m.HasGradientByInput() }

// Slopes is GradientByInput.
//
//go:fix inline
func (f *Factors) Slopes(b []float64) []float64 { return f.GradientByInput(b) }

// Sum is NewCovariance, for terms that are written as covariances.
func Sum(terms []Covariance) Covariance {
	c := terms[0]
	c.Further = terms[1:]
	return c
}

// listed gives Terms to a covariance that was written without them, and lets its learnable term be read in the same way.
func (c Covariance) listed() Covariance {
	if c.Terms == nil {
		for _, t := range append([]Covariance{c}, c.Further...) {
			c.Terms = append(c.Terms, Term{t.Kernel, t.Lengthscale, t.Variance, t.Lengthscales, t.Period, t.Along, t.Space})
		}
	}
	t := c.Terms[c.ThetaTerm]
	return Covariance{Terms: c.Terms, Jitter: c.Jitter, ThetaTerm: c.ThetaTerm, Kernel: t.Kernel, Lengthscales: t.Lengthscales}
}
