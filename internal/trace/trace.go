// Package trace is what a sampler leaves behind: its draws, what it reported of them, and what they cost. A trace does
// not say who made it, so our chains and another program's are judged alike.
package trace

import (
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// DefaultDraws is a chain's usual length, and MaxDraws its greatest.
const (
	DefaultDraws = 5000
	MaxDraws     = 10_000_000
)

// Trace is one sampler's chains at one moment. It stays as it is while they go on.
type Trace struct {
	Chains []Chain
	// Draws counts those that every chain has.
	Draws int
	// BurnIn counts the iterations that are charged to the draws, besides their own.
	BurnIn float64
	// A draw has a component of x for each field at each row. The fields lie end to end.
	Rows, Fields int
	// Theta names the hyperparameters, where those are learnt.
	Theta []Hyperparameter

	// Expect, if set, replaces the draws of a row's fields by the response that they predict.
	Expect func(row int, fields [][]float64)
	// Exact is set if the posterior has a closed form.
	Exact func(component int) (mean, sd float64)
}

// Components is the length of x.
func (t Trace) Components() int { return t.Rows * t.Fields }

// Hyperparameter is one element of θ. Fields count from 0.
type Hyperparameter struct {
	Name, Symbol string
	Field        int
	// It is the logarithm of the model's Setting, raised to Power.
	Setting string
	Power   float64
	// Input names the input of a lengthscale, where each has its own.
	Input string
}

// Chain is one chain of a trace.
type Chain struct {
	// Read sets dst[c][k] to x's component components[c] in draw from+k. Draws may be far too many to hold.
	Read func(dst linalg.Dense, components []int, from int, yield turn.Yield) error
	// Theta has the draws of each hyperparameter.
	Theta [][]float64
	Paths Paths
	// Accepted counts the moves after burn-in.
	Accepted int
	Spent    Spent
}

// Spent is what a chain has cost, burn-in included. A cost that is not known is NaN.
type Spent struct {
	// Iterations may pass the trace's draws, since chains that are stopped are not level.
	Iterations                                     int
	Seconds, Products, Factorisations, Evaluations float64
	// Blur is how far Seconds may be out, because of a browser's clock.
	Blur float64
}

// Paths has a value for each path of a Hamiltonian sampler after burn-in. What was not reported is nil.
type Paths struct {
	// Divergent and Saturated are 0 or 1.
	Divergent, Saturated, Depths []float64
	// MaxDepth is the limit on Depths, or 0 if that is not known.
	MaxDepth int
}

// UsualMaxDepth is the default limit on tree depth in Stan, PyMC, NumPyro and Turing.
const UsualMaxDepth = 10

// InMemory returns a chain's Read, given the draws of each component.
func InMemory(draws [][]float64) func(linalg.Dense, []int, int, turn.Yield) error {
	return func(dst linalg.Dense, components []int, from int, _ turn.Yield) error {
		for c, component := range components {
			copy(dst.Row(c), draws[component][from:])
		}
		return nil
	}
}
