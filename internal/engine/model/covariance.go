package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Terms describe a prior wherever one is needed: as a data set's default, as what a user has set, and in a Covariance.
type Terms []Term

// At returns a term, or the zero Term if there is none at that place.
func (ts Terms) At(place int) Term {
	if place < 0 || place >= len(ts) {
		return Term{}
	}
	return ts[place]
}

// Index returns the place of the first term whose kernel passes a test, or −1.
func (ts Terms) Index(test func(Kernel) bool) int {
	return slices.IndexFunc(ts, func(t Term) bool { return test(t.Kernel) })
}

// Season returns the periodic term, or the zero Term.
func (ts Terms) Season() Term { return ts.At(ts.Index(Periodic.Is)) }

// Kernels lists those of the terms.
func (ts Terms) Kernels() (kernels []Kernel) {
	for _, t := range ts {
		kernels = append(kernels, t.Kernel)
	}
	return kernels
}

// Sum names the kernels, as in se+linear.
func (ts Terms) Sum() string { return SumOf(ts.Kernels()) }

// Uses says whether any term depends on an input.
func (ts Terms) Uses(input int) bool {
	return slices.ContainsFunc(ts, func(t Term) bool { return t.uses(input) })
}

// Covariance is a sum of terms, with Jitter added to its diagonal. Copies share their terms, so a change clones them first.
type Covariance struct {
	Terms
	Jitter float64
	// ThetaTerm is the place of the term whose lengthscales and variance a sampler's θ moves. The others stay as they are.
	ThetaTerm int
}

// NewCovariance returns the sum of some terms.
func NewCovariance(terms ...Term) Covariance { return Covariance{Terms: terms} }

// Learnable is the term that a sampler's θ moves.
func (c Covariance) Learnable() Term { return c.Terms[c.ThetaTerm] }

// Fixed lists the other terms.
func (c Covariance) Fixed() Terms {
	return slices.Concat(c.Terms[:c.ThetaTerm], c.Terms[c.ThetaTerm+1:])
}

// between sets dst to the covariances of one point with the first len(dst) inputs, without jitter.
func (c Covariance) between(dst, point []float64, inputs linalg.Dense) {
	c.Terms[c.ThetaTerm].between(dst, point, inputs)
	c.addFixedTerms(dst, point, inputs)
}

// addFixedTerms adds all but the Learnable one.
func (c Covariance) addFixedTerms(dst, point []float64, inputs linalg.Dense) {
	if len(c.Terms) == 1 {
		return
	}
	row := make([]float64, len(dst))
	for place, t := range c.Terms {
		if place != c.ThetaTerm {
			t.between(row, point, inputs)
			floats.Add(dst, row)
		}
	}
}

// hasKnownVariance says that the variance at every point is that of the only term.
func (c Covariance) hasKnownVariance() bool {
	return len(c.Terms) == 1 && c.Terms[0].Kernel.ofDistance != nil
}

// varianceAt is a point's covariance with itself, without jitter.
func (c Covariance) varianceAt(point []float64) float64 {
	if c.hasKnownVariance() {
		return c.Terms[0].Variance
	}
	var variance [1]float64
	c.between(variance[:], point, linalg.AsRow(point))
	return variance[0]
}

// TypicalVariance is the prior variance of x, averaged over some of the inputs where it varies.
func (c Covariance) TypicalVariance(inputs linalg.Dense) (mean float64) {
	if c.hasKnownVariance() {
		return c.Terms[0].Variance
	}
	rows := linalg.Spread(inputs.Rows, 256)
	for _, i := range rows {
		mean += c.varianceAt(inputs.Row(i)) / float64(len(rows))
	}
	return mean
}

// Matrix returns C for the given inputs, one a row.
func (c Covariance) Matrix(inputs linalg.Dense, yield linalg.Yield) linalg.Dense {
	matrix := linalg.NewDense(inputs.Rows, inputs.Rows)
	for i := range inputs.Rows {
		yield.Now()
		row := matrix.Row(i)[:i+1]
		c.between(row, inputs.Row(i), inputs)
		row[i] += c.Jitter
		for j, v := range row {
			matrix.Row(j)[i] = v
		}
	}
	return matrix
}

// With returns a point's covariance with each input, and with itself.
func (c Covariance) With(point []float64, inputs linalg.Dense) (between []float64, variance float64) {
	between = make([]float64, inputs.Rows)
	c.between(between, point, inputs)
	return between, c.varianceAt(point)
}
