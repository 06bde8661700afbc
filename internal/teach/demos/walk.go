package demos

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/diag"
	"gradlab/internal/engine/random"
	"gradlab/internal/judge"
)

// OneValue is a model with a single latent value.
type OneValue struct{ Prior, Likelihood func(x float64) float64 }

// Measured has a standard normal prior, and one measurement of 2 with a noise variance of 0.25.
var Measured = OneValue{distuv.UnitNormal.Prob, distuv.Normal{Mu: 2, Sigma: 0.5}.Prob}

// measuredPosterior is Measured's, exactly.
var measuredPosterior = distuv.Normal{Mu: 1.6, Sigma: math.Sqrt(0.2)}

// Unsigned has a wide prior, and one reading of the size of x that says nothing of its sign.
func Unsigned(reading float64) OneValue {
	return OneValue{distuv.Normal{Sigma: 3}.Prob, func(x float64) float64 { return distuv.Normal{Mu: reading, Sigma: 0.3}.Prob(math.Abs(x)) }}
}

// Height is the posterior's density, but for a constant.
func (v OneValue) Height(x float64) float64 { return v.Prior(x) * v.Likelihood(x) }

// Chain is what a random walk did at each iteration.
type Chain struct {
	Draws, Proposals []float64
	// Moves has the draws that were accepted proposals.
	Moves []float64
}

// Walk is random-walk Metropolis, just as the lessons write it.
func (v OneValue) Walk(x, delta float64, iterations int, source random.Source) (c Chain) {
	c.Proposals = make([]float64, iterations)
	source.Normals(c.Proposals)
	height := v.Height(x)
	for i, eta := range c.Proposals {
		c.Proposals[i] = x + math.Sqrt(delta)*eta
		if proposed := v.Height(c.Proposals[i]); source.Uniform()*height < proposed {
			x, height, c.Moves = c.Proposals[i], proposed, append(c.Moves, c.Proposals[i])
		}
		c.Draws = append(c.Draws, x)
	}
	return c
}

// Acceptance is the share of proposals that were accepted.
func (c Chain) Acceptance() float64 { return float64(len(c.Moves)) / float64(len(c.Draws)) }

// ESS is that of a ranking, or NaN for draws that hardly moved.
func ESS(draws []float64) float64 {
	if diag.Check([][]float64{draws}) != "" {
		return math.NaN()
	}
	return judge.CappedESS(&diag.Workspace{}, draws)
}

// Rhat is that of a ranking, or NaN for draws that hardly moved.
func Rhat(chains ...[]float64) float64 {
	if diag.Check(chains) != "" {
		return math.NaN()
	}
	return new(diag.Workspace).Across(chains).Rhat
}

func numbers(seed int64, chain int) random.Source { return random.New(seed, "walk", chain) }
