package engine

import (
	"math"
	"slices"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
)

// Chain is all of a chain's state, as a plain value that can be stored or sent.
type Chain struct {
	// Iteration counts those done, burn-in included. At 0 there is no position yet.
	Iteration int
	Position  sampler.Position
	// Theta has a value for each of the entry's Hyperparameters.
	Theta []float64
	// Learnt is δ, and whatever else the sampler and its adapters carry.
	Learnt adapt.State
	Random random.Source
	// Accepted and Evaluations count after burn-in.
	Accepted, Evaluations int
	// Work counts from the start.
	Work sampler.Work
	// Uncounted marks a chain that began under a version that did not count its Work.
	Uncounted bool
	// Seconds is the computing time of its segments, and BurnInSeconds is burn-in's part of that.
	Seconds, BurnInSeconds float64
	// Blur is how far Seconds may be out, because of a browser's clock.
	Blur float64
	// Moments covers the draws, or during burn-in the current window. Earlier is the window before.
	Moments, Earlier Moments
	// Failure says why its next step could not be made. The chain then goes no further.
	Failure string
	// Received is for a chain of an outside entry. Its Seconds is NaN unless reported, and it is Uncounted unless its gradients were.
	Received Received
}

// NewChain returns chain number index of the entry, before its first iteration.
func (e *Entry) NewChain(index int) Chain {
	if e.IsOutside() {
		return Chain{Learnt: adapt.State{Delta: math.NaN()}, Seconds: math.NaN(), Uncounted: true}
	}
	c := Chain{Learnt: adapt.State{Delta: e.Delta}, Random: random.New(e.Seed, e.Label, index)}
	for _, adapter := range e.adapters() {
		adapter.Start(&c.Learnt)
	}
	return c
}

func (e *Entry) adapters() []adapt.Adapter { return e.Sampler.WarmUp(e.Model, e.Target, e.Options) }

func (c Chain) clone() Chain {
	c.Position, c.Theta, c.Learnt, c.Moments = c.Position.Clone(), slices.Clone(c.Theta), c.Learnt.Clone(), c.Moments.clone()
	return c
}

// charge sets its times to those of an earlier state, and those of the iterations since.
func (c *Chain) charge(e *Entry, earlier Chain, seconds, blur float64) {
	k := c.Iteration - earlier.Iteration
	inBurnIn := min(max(e.BurnIn-earlier.Iteration, 0), k)
	c.Seconds, c.Blur = earlier.Seconds+seconds, earlier.Blur+blur
	c.BurnInSeconds = earlier.BurnInSeconds + seconds*float64(inBurnIn)/float64(max(k, 1))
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

// count adds one step to the tallies.
func (c *Chain) count(e *Entry, w *sampler.Walker) {
	c.Work.Add(w.Report.Work)
	if e.Probes != nil {
		c.Moments.Add(w.W, e.Probes)
	}
	c.tally(e, w.Report.Accepted, w.Report.Evaluations)
}

// tally ends an iteration that Moments has seen.
func (c *Chain) tally(e *Entry, accepted bool, evaluations int) {
	c.Iteration++
	if c.Iteration > e.BurnIn {
		if accepted {
			c.Accepted++
		}
		c.Evaluations += evaluations
		if c.Iteration == e.Iterations() {
			c.Earlier = Moments{}
		}
		return
	}
	if (e.BurnIn-c.Iteration)%momentWindow == 0 {
		c.Earlier, c.Moments = c.Moments, Moments{}
	}
}
