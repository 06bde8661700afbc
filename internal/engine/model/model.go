// Package model holds covariance kernels, likelihoods and the decomposed prior, and gives samplers
// "x, f and e at this w" without saying how the products with U are done.
package model

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/linalg"
)

// Problem is a latent Gaussian model before its prior is decomposed.
type Problem struct {
	Inputs       linalg.Dense
	Covariance   Covariance
	Family       Family
	Observations Observations
	// InputNames name the lengthscales, where each input has its own. Without them the inputs are numbered.
	InputNames []string
	// Unit is the size of x², where that is far from 1.
	Unit float64
	// Plain turns off every shortcut: the model is dense, in float64, with two products for a gradient.
	Plain bool
}

// Model is the posterior π(x) ∝ exp f(x)·N(x | 0, C). It is shared by all chains and never changes.
type Model struct {
	Problem
	Prior      *Prior
	Likelihood Likelihood
	// Fields counts the latent fields. They are independent under the prior, and lie end to end in x and in w.
	Fields int
	// Gamma has an eigenvalue for each element of w.
	Gamma []float64
	// Lambda is the likelihood's curvature, averaged over the prior.
	Lambda float64
	// NearMode is the w from which to search for a mode. It is nil for the origin.
	NearMode []float64

	// Tolerant says that rounding x to float32 hardly moves f.
	Tolerant bool

	// rotated, when set, is the likelihood as a function of w, which spares samplers every product with U.
	rotated   *gaussian
	distances distances
}

// New builds a model, with the prior that decompose returns.
func New(p Problem, decompose func(Request) (*Prior, error)) (*Model, error) {
	m := &Model{Problem: p, Likelihood: p.Family.New(p.Observations), Fields: p.Observations.Fields()}
	m.Unit = cmp.Or(p.Unit, 1)
	variance := p.Covariance.TypicalVariance(p.Inputs)
	m.Lambda = m.Likelihood.PriorCurvature(variance)
	sharpness := m.sharpness()
	regression, rotatable := m.Likelihood.(spherical)
	// float32 moves each xᵢ by about 2·10⁻⁷ of its size. Below this bound, that moves f by less than 10⁻³.
	m.Tolerant = float64(p.Inputs.Rows)*sharpness*variance < 1e7

	var err error
	m.Prior, err = decompose(Request{
		Inputs: p.Inputs, Covariance: p.Covariance, Sharpness: sharpness, Misfit: m.misfitOfThePriorMean(),
		AllowSingle: m.Tolerant && !rotatable && !p.Plain, Plain: p.Plain,
	})
	if err != nil {
		return nil, err
	}
	m.Gamma = slices.Repeat(m.Prior.Gamma, m.Fields)
	if m.Prior.isSketch() {
		return m, nil
	}
	if rotatable && !p.Plain {
		m.rotated = regression.rotated(m.Prior)
	}
	m.distances = make(distances, p.Inputs.Rows)
	return m, nil
}

// sharpness is the likelihood's curvature where the posterior may be.
func (m *Model) sharpness() float64 {
	if l, ok := m.Likelihood.(peaked); ok {
		return max(m.Lambda, l.PeakCurvature())
	}
	return m.Lambda
}

// misfitOfThePriorMean is the rows' root mean square residual at x = 0, in the likelihood's sds. No fit's is much larger.
func (m *Model) misfitOfThePriorMean() float64 {
	x, d := make([]float64, m.Inputs.Rows*m.Fields), make([]float64, m.Inputs.Rows*m.Fields)
	m.Likelihood.Evaluate(0, x, d)
	return math.Sqrt(linalg.Dot(d, d) / float64(len(d)) / m.sharpness())
}

// Quadratic says whether f has the same curvature everywhere and in every direction.
func (m *Model) Quadratic() bool { return IsQuadratic(m.Likelihood) }

// IsQuadratic is Quadratic for a likelihood by itself.
func IsQuadratic(l Likelihood) bool {
	_, ok := l.(spherical)
	return ok
}

// N is the length of x.
func (m *Model) N() int { return m.Prior.N * m.Fields }

// FieldPart is one field's part of a vector laid out like x. It shares its memory.
func (m *Model) FieldPart(v []float64, field int) []float64 {
	return slices.Clip(v[field*m.Inputs.Rows:][:m.Inputs.Rows])
}

// Rank is the length of w.
func (m *Model) Rank() int { return len(m.Gamma) }

// KeepsW says whether draws are better kept as w than as x.
func (m *Model) KeepsW() bool {
	return (m.Quadratic() && !m.Plain) || (4*m.Rank() <= m.N() && m.Fields == 1)
}

// Row is the row of U that makes xᵢ from w, in a model of one field.
func (m *Model) Row(i int) []float64 { return m.Rows([]int{i}).Row(0) }

// Rows copies several rows of U.
func (m *Model) Rows(components []int) linalg.Dense {
	rows := linalg.NewDense(len(components), m.Rank())
	for k, i := range components {
		m.Prior.basis.row(rows.Row(k), i, 1)
	}
	return rows
}
