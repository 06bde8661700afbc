package engine

import (
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
)

// Chain is all of a chain's state, as a plain value that can be stored or sent.
type Chain struct {
	// Iteration counts those done, burn-in included. At 0 there is no position yet.
	Iteration int
	Position  sampler.Position
	Delta     float64
	Tuner     sampler.Tuner
	Random    random.Source
	// Accepted and Evaluations count after burn-in.
	Accepted, Evaluations int
	// Seconds is the computing time of its segments.
	Seconds float64
	// Moments covers the draws, or during burn-in the current window. Earlier is the window before.
	Moments, Earlier Moments
}

// NewChain returns chain number index of the entry, before its first iteration.
func (e *Entry) NewChain(index int) Chain {
	c := Chain{Delta: e.Delta, Random: random.New(e.Seed, e.Label, index)}
	if e.Target > 0 {
		c.Tuner = sampler.NewTuner(e.Delta, e.Target)
	}
	return c
}

func (c Chain) clone() Chain {
	c.Position, c.Moments = c.Position.Clone(), c.Moments.clone()
	return c
}

// Variances are the measured variances along the entry's probes.
func (c Chain) Variances() []float64 {
	if c.Moments.Count < c.Earlier.Count {
		return c.Earlier.Variances()
	}
	return c.Moments.Variances()
}

// momentWindow is how many burn-in iterations a measured variance covers.
const momentWindow = 1000

// observe counts one step, and tunes δ during burn-in.
func (c *Chain) observe(e *Entry, w *sampler.Walker) {
	c.Iteration++
	c.Moments.add(w.W, e.Probes)
	if c.Iteration > e.BurnIn {
		if w.Report.Accepted {
			c.Accepted++
		}
		c.Evaluations += w.Report.Evaluations
		if c.Iteration == e.Iterations() {
			c.Earlier = Moments{}
		}
		return
	}
	if e.Target > 0 {
		w.Delta = c.Tuner.Observe(w.Report.Alpha, c.Iteration, e.BurnIn)
	}
	if (e.BurnIn-c.Iteration)%momentWindow == 0 {
		c.Earlier, c.Moments = c.Moments, Moments{}
	}
}
