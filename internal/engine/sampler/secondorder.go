package sampler

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

const secondOrderCost = "a Hessian and its factorisation, of order n·rank²"

// refuseHessians stops a run that would be wrong, or whose iterations would take tens of milliseconds each.
func refuseHessians(m *model.Model) string {
	const most = 4e8
	if !model.LogConcave(m.Likelihood) {
		fault := fmt.Sprintf("the %s one does, far from an observation", m.Family.Title)
		if m.Family.Source != "" {
			fault = "a search of your script's rows could not show that of it"
		}
		return "its proposal needs a log-likelihood that never curves upwards, and " + fault + "; use mgrad or split-hmc"
	}
	if work := float64(m.N()) * float64(m.Rank()) * float64(m.Rank()); (work > most && !m.Quadratic()) || m.Rank() > 1000 {
		return fmt.Sprintf("it would form and factorise a Hessian of order %d or more at every iteration, and the limits are a rank of 1,000 "+
			"and an n·rank² of 4·10⁸; use fewer rows or a longer lengthscale. It suits ripley, heart and the regressions", m.Rank())
	}
	return ""
}

// hessianMemory is for two expansions with their factors, and unless f is quadratic, three copies of U.
func hessianMemory(m *model.Model) Memory {
	bytes := 6 * linalg.CholeskyBytes(m.Rank())
	if !m.Quadratic() {
		bytes += 2*linalg.DenseBytes(m.Rank(), m.N()) + linalg.DenseBytes(m.N(), m.Rank())
	}
	return Memory{Scratch: bytes}
}

// secondOrder adds the work of expansions to a transition's: UᵀHU, at one product for each column, and its factors.
type secondOrder struct {
	*metropolis
	cache   *expansions
	factors int
}

func (k secondOrder) Start(w *Walker) {
	k.metropolis.Start(w)
	w.Report.Products += len(w.W)
}

func (k secondOrder) Resume(w *Walker) {
	k.prepare(w)
	e := k.cache.at(&w.Position, nil)
	if w.hasFactorised(0) {
		for factor := range k.factors {
			k.cache.factor(e, factor)
		}
	}
}

func (k secondOrder) Step(w *Walker) {
	k.metropolis.Step(w)
	w.Report.Add(Work{Products: len(w.W), Factorisations: k.factors})
	if w.refactorise(0, 1) {
		w.Report.Factorisations += k.factors // those of the point that it came from
	}
}

// expansion is the quadratic expansion of f at one point, in eigen-coordinates:
// with M = −UᵀHU, b = e + Mw and P = A⁻¹ = diag(2/δ + 1/γ) + M. It is a cache, checked against w and δ.
type expansion struct {
	w, b []float64
	m    linalg.Dense
	// factors[k] is that of P + 2k/δ, for the δ in deltas[k]. Where that is not positive definite, it is nil.
	factors, spaces [2]*linalg.Cholesky
	deltas          [2]float64
}

// expansions holds those of the current point and of the proposal.
type expansions struct {
	evaluator *model.Evaluator
	delta     float64
	pair      [2]expansion
}

func (x *expansions) setDelta(delta float64) { x.delta = delta }

// at returns the expansion at p. It reuses the space of whichever cached one is not at other.
func (x *expansions) at(p, other *Position) *expansion {
	spare := &x.pair[0]
	for i := range x.pair {
		if e := &x.pair[i]; slices.Equal(e.w, p.W) {
			return e
		} else if other != nil && slices.Equal(e.w, other.W) {
			spare = &x.pair[1-i]
		}
	}
	if spare.w == nil {
		spare.m, spare.w, spare.b = linalg.NewDense(len(p.W), len(p.W)), like(p.W), like(p.W)
	}
	x.evaluator.Hessian(spare.m, p.X)
	copy(spare.w, p.W)
	copy(spare.b, p.E)
	for i, w := range p.W {
		row := spare.m.Row(i)
		spare.b[i] += linalg.Dot(row[i:], p.W[i:])
		floats.AddScaled(spare.b[i+1:], w, row[i+1:])
	}
	spare.deltas = [2]float64{}
	return spare
}

// factor returns the Cholesky factor of P + 2k/δ, or nil.
func (x *expansions) factor(e *expansion, k int) *linalg.Cholesky {
	if e.deltas[k] == x.delta {
		return e.factors[k]
	}
	if e.spaces[k] == nil {
		e.spaces[k] = linalg.NewCholesky(len(e.w))
		e.spaces[k].Yield = x.evaluator.Yield
	}
	c := e.spaces[k]
	for i, gamma := range x.evaluator.Gamma {
		row := c.R.Row(i)[i:]
		copy(row, e.m.Row(i)[i:])
		row[0] += float64(2+2*k)/x.delta + 1/gamma
	}
	e.deltas[k], e.factors[k] = x.delta, nil
	if c.Factorise() {
		e.factors[k] = c
	}
	return e.factors[k]
}

// pull is 2·anchor/δ + b, so that the proposal's mean is A·pull.
func (x *expansions) pull(e *expansion, anchor []float64) []float64 {
	return floats.AddScaledTo(like(anchor), e.b, 2/x.delta, anchor)
}
