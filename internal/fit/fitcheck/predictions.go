package fitcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/forecast"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

// simulations of each row resolve a normal score up to about ±3.3.
const simulations = 1000

// tail is what a 95% interval leaves on each side.
const tail = 0.025

// prediction is what the other rows say of one.
type prediction struct {
	// expected is the mean of the response. rank is the probability of a lower one, with ties split at random.
	expected, rank float64
	covered        bool
	// beyond has the probability of passing each of limits.
	beyond [len(limits)]float64
}

func (c *checker) predict() error {
	o, source := c.Observations, random.New(1, "check", 0)
	forecaster, rows := forecast.New(c.Family, []model.Observations{o}, 1), len(o.Y)
	latent := slices.Collect(slices.Chunk(make([]float64, simulations*len(c.LeftOut)/rows), simulations))
	for row, y := range o.Y {
		c.yield.Now()
		for field, draws := range latent {
			others := c.LeftOut[field*rows+row]
			source.Normals(draws)
			floats.Scale(math.Sqrt(others.Variance), draws)
			floats.AddConst(others.Mean+o.Mean, draws)
		}
		var p prediction
		forecaster.MoveTo(o.Columns, row)
		if len(latent) > 1 {
			p = c.predictClass(latent, int(y), source.Uniform())
		} else {
			p = predictFrom(forecaster.Simulate(latent[0], o.ExposureAt(row)), y, source.Uniform())
			forecaster.Expect(latent)
			p.expected = o.ExposureAt(row) * stat.Mean(latent[0], nil)
		}
		if forecaster.Err() != nil {
			return forecaster.Err()
		}
		const nearest = 0.5 / simulations
		c.predictions, c.scores = append(c.predictions, p), append(c.scores, mathext.NormalQuantile(min(max(p.rank, nearest), 1-nearest)))
	}
	return nil
}

func predictFrom(simulated []float64, y, uniform float64) (p prediction) {
	below := share(simulated, func(v float64) bool { return v < y })
	above := share(simulated, func(v float64) bool { return v > y })
	const own = 1.0 / simulations // y takes a place among them
	p.rank, p.covered = (below+uniform*(1-below-above+own))/(1+own), max(below, above) < 1-tail
	for k, l := range limits {
		p.beyond[k] = share(simulated, l.isPassedBy)
	}
	return p
}

// predictClass ranks a class among the others in the order of their numbers. Any fixed order makes the rank uniform.
func (c *checker) predictClass(latent [][]float64, class int, uniform float64) (p prediction) {
	c.Family.Expect(c.Observations, latent)
	for other, chances := range latent {
		probability := stat.Mean(chances, nil)
		p.expected += float64(other) * probability
		if other < class {
			p.rank += probability
		} else if other == class {
			p.rank += uniform * probability
		}
	}
	return p
}
