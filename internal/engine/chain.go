package engine

import (
	"cmp"
	"slices"

	"gradlab/internal/engine/model"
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
	// These have an element for each field, when θ is learnt.
	Theta       []model.Theta
	Kappa       []float64
	KappaTuners []sampler.Tuner
	Random      random.Source
	// Accepted and Evaluations count after burn-in.
	Accepted, Evaluations int
	// Work counts from the start, and FactorisedAt serves to count it.
	Work         sampler.Work
	FactorisedAt []float64
	// Uncounted marks a chain that began under a version that did not count its Work.
	Uncounted bool
	// Seconds is the computing time of its segments, and BurnInSeconds is burn-in's part of that.
	Seconds, BurnInSeconds float64
	// Moments covers the draws, or during burn-in the current window. Earlier is the window before.
	Moments, Earlier Moments
}

// NewChain returns chain number index of the entry, before its first iteration.
func (e *Entry) NewChain(index int) Chain {
	c := Chain{Delta: e.Delta, Random: random.New(e.Seed, e.Label, index)}
	if e.Target > 0 {
		c.Tuner = sampler.NewTuner(e.Delta, e.Target)
	}
	if e.Sampler.Learns() {
		const firstKappa = 0.2
		tuner := sampler.NewTuner(firstKappa, e.Sampler.KappaTarget(cmp.Or(e.Target, e.Sampler.Target), e.Options))
		c.Kappa, c.KappaTuners = slices.Repeat([]float64{firstKappa}, e.Model.Fields), slices.Repeat([]sampler.Tuner{tuner}, e.Model.Fields)
	}
	return c
}

func (c Chain) clone() Chain {
	c.Position, c.Moments = c.Position.Clone(), c.Moments.clone()
	c.Theta, c.Kappa, c.KappaTuners = slices.Clone(c.Theta), slices.Clone(c.Kappa), slices.Clone(c.KappaTuners)
	c.FactorisedAt = slices.Clone(c.FactorisedAt)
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

// observe counts one step, and tunes δ and κ during burn-in.
func (c *Chain) observe(e *Entry, w *sampler.Walker) {
	c.Iteration++
	c.Work.Add(w.Report.Work)
	if e.Probes != nil {
		c.Moments.Add(w.W, e.Probes)
	}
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
		// The first moves of the tuner are too large to be held back.
		delta, every := c.Tuner.Observe(w.Report.Alpha, c.Iteration, e.BurnIn), max(1, e.Sampler.DeltaEvery)
		if c.Iteration < 2*every || (e.BurnIn-c.Iteration)%every == 0 {
			w.Delta = delta
		}
	}
	for field, alpha := range w.Report.ThetaAlpha {
		w.Kappa[field] = c.KappaTuners[field].Observe(alpha, c.Iteration, e.BurnIn)
	}
	if (e.BurnIn-c.Iteration)%momentWindow == 0 {
		c.Earlier, c.Moments = c.Moments, Moments{}
	}
}
