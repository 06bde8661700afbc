// Package forecast goes from draws of a row's latent values to what may be observed there, and scores that against
// what was.
package forecast

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

// Forecaster simulates observations. It serves one goroutine.
type Forecaster struct {
	family       model.Family
	observations model.Observations
	// laws has one for each draw where the likelihood's parameters are learnt, and otherwise one for all.
	laws   []model.Law
	source random.Source
}

// New takes the observations with each draw's parameters, or with one set for all. The k-th latent value of a row goes
// with the k-th of them, counting round.
func New(family model.Family, observations []model.Observations, seed int64) *Forecaster {
	f := &Forecaster{family: family, observations: observations[0], source: random.New(seed, "observations", 0)}
	for i := 0; i < len(observations) && family.Law != nil; i++ {
		f.laws = append(f.laws, family.Law(observations[i]))
	}
	return f
}

// Simulate draws an observation for each latent value of a single field, prior mean included.
func (f *Forecaster) Simulate(latent []float64, exposure float64) []float64 {
	draws := make([]float64, len(latent))
	for k, x := range latent {
		draws[k] = f.laws[k%len(f.laws)].Draw(x, exposure, &f.source)
	}
	return draws
}

// Interval holds a new observation with probability 95% or, for counts, a little more. It is NaN for classes, and
// where the exposure is.
func (f *Forecaster) Interval(latent []float64, exposure float64) (lower, upper float64) {
	if f.family.Response.IsClass() || math.IsNaN(exposure) {
		return math.NaN(), math.NaN()
	}
	// Every row has the same random numbers, so that its interval does not depend on the rows before it.
	defer func(before random.Source) { f.source = before }(f.source)
	draws := f.Simulate(latent, exposure)
	tail := (len(draws) - 1) / 40
	return nthSmallest(draws, tail), nthSmallest(draws, len(draws)-1-tail)
}

// nthSmallest is Hoare's selection, since a sort for each row would take most of the time of a long file. It reorders values.
func nthSmallest(values []float64, n int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, left, right := values[n], low, high
		for left <= right {
			for values[left] < pivot {
				left++
			}
			for values[right] > pivot {
				right--
			}
			if left <= right {
				values[left], values[right] = values[right], values[left]
				left, right = left+1, right-1
			}
		}
		if right < n {
			low = left
		}
		if n < left {
			high = right
		}
	}
	return values[n]
}

// Rank is the probability of an observation below y, with ties split at random. Under the model it is uniform.
func (f *Forecaster) Rank(latent []float64, y, exposure float64) float64 {
	draws := f.Simulate(latent, exposure)
	below, level := floats.Count(func(v float64) bool { return v < y }, draws), floats.Count(func(v float64) bool { return v == y }, draws)
	return (float64(below) + f.source.Uniform()*float64(level+1)) / float64(len(draws)+1)
}
