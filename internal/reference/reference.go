// Package reference finds the truth about a posterior, and measures a sampler's errors against it.
package reference

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// Truth is a posterior's mean and sd at the checked components, prior mean included, and how well those are known.
type Truth struct {
	// Mean and SD are nil until a reference run has enough draws.
	Mean, SD []float64
	// Exact marks a closed form. Otherwise the truth is from Draws draws of Sampler, over all its chains.
	Exact   bool
	Sampler string
	Draws   int
	// MeanError and SDError are its own Monte Carlo errors, on the scale of an ErrorPoint.
	MeanError, SDError float64
	// Converged says that its chains agree and seldom diverge, so that those errors can be believed.
	Converged bool
	// Spent says that it will get no better. Failure says why there is none.
	Spent   bool
	Failure error
}

// Run finds the truth about one posterior: in closed form, or by a long run that keeps only its batches' moments.
type Run struct {
	plan    *plan.Plan
	truth   atomic.Pointer[Truth]
	version atomic.Int64

	// The rest belongs to whoever calls Advance.
	batchedChains
	components []int
	// segment is how many iterations the next Advance tries for.
	segment int
}

// referenceSeconds bounds a reference run's computing time, over all its chains.
const referenceSeconds = 60

// New returns one for one of a plan's posteriors. Its run has not begun.
func New(p *plan.Plan, posterior engine.Posterior) *Run {
	r := &Run{plan: p, components: linalg.Spread(p.Model.N(), checkedComponents), segment: 1}
	if p.Model.HasClosedForm() && posterior == engine.FixedTheta {
		truth := Truth{Exact: true, Converged: true, Spent: true}
		for _, i := range r.components {
			mean, sd, _ := p.Model.ExactMarginal(i)
			truth.Mean, truth.SD = append(truth.Mean, mean), append(truth.SD, sd)
		}
		r.publish(truth)
		return r
	}

	own, err := plan.OnPrior(referenceSpec(p, posterior), p.Data, p.Model.Prior)
	if err != nil {
		r.Fail(err)
		return r
	}
	const fewestBatches = 4
	r.batchedChains = newBatchedChains(own.Entries[0], own.Chains, fewestBatches)
	r.publish(Truth{Sampler: r.entry.Sampler.Name})
	return r
}

// Bytes is the memory that it keeps alive.
func (r *Run) Bytes() int {
	bytes := r.plan.Model.Prior.Bytes() + r.plan.Data.Bytes()
	if r.entry != nil {
		bytes += len(r.batches) * r.entry.Sizes().Position
	}
	return bytes
}

// WorkBytes is the most that Advance holds until Rest.
func (r *Run) WorkBytes() int {
	if r.entry == nil {
		return 0
	}
	return r.entry.Sizes().Stepper + r.entry.Sizes().Position + r.entry.Sizes().Segment(r.longestSegment())
}

func (r *Run) longestSegment() int { return max(1, (1<<16)/linalg.Pad(r.entry.Width())) }

// Truth is the best so far.
func (r *Run) Truth() Truth { return *r.truth.Load() }

// Version changes whenever the truth does.
func (r *Run) Version() int64 { return r.version.Load() }

func (r *Run) publish(truth Truth) {
	r.truth.Store(&truth)
	r.version.Add(1)
}

// Fail ends the reference run.
func (r *Run) Fail(err error) { r.publish(Truth{Spent: true, Failure: err}) }

// Serves says whether the truth is good enough to judge a run's samplers, or is as good as it will get.
func (t Truth) Serves(standings []judge.Standing, posterior engine.Posterior) bool {
	// With a fifth of the best sampler's error, the truth's own adds 2% to what is measured.
	wanted := 0.05
	for _, s := range standings {
		if s.Posterior == string(posterior) && s.ESSMedian.Defined() {
			wanted = min(wanted, 0.2/math.Sqrt(float64(s.ESSMedian)))
		}
	}
	return t.Spent || (t.Converged && t.MeanError <= wanted)
}

// Advance does some milliseconds of the reference run. It serves one goroutine at a time.
func (r *Run) Advance(yield turn.Yield) {
	const segmentSeconds = 0.015
	before := r.seconds()
	made := r.step(min(r.segment, r.longestSegment()), yield, r.fill)
	perIteration := max((r.seconds()-before)/float64(made), 1e-7)
	r.segment = max(1, min(8*r.segment, int(segmentSeconds/perIteration)))

	if r.closeBatch() {
		r.publish(r.summarise())
	}
	if r.seconds() > referenceSeconds {
		truth := r.Truth()
		truth.Spent = true
		r.publish(truth)
	}
}

// Rest frees the scratch space that Advance keeps.
func (r *Run) Rest() { r.stepper = nil }

// fill adds the checked components of some draws to the batch.
func (r *Run) fill(draws linalg.Dense) {
	columns := r.components
	if r.entry.KeepsW() {
		w, rows := draws, r.entry.Model.Rows(r.components)
		draws, columns = linalg.NewDense(w.Rows, rows.Rows), linalg.Indices(rows.Rows)
		linalg.Dots(draws, w, rows)
	}
	for t := range draws.Rows {
		r.filling.Add(draws.Row(t), columns)
	}
}

// summarise takes the truth's own errors from how its batches differ, which also shows chains that disagree or drift.
func (r *Run) summarise() Truth {
	// Between batches lies this share of the variance at most: each then has an ESS of 10, or R-hat is 1.05.
	const mostBetween = 0.1
	batches := slices.Concat(r.batches...)
	truth := Truth{Sampler: r.entry.Sampler.Name, Draws: len(batches) * r.batchSize, Converged: !r.faults.TooManyDiverged()}
	means, variances := make([]float64, len(batches)), make([]float64, len(batches))
	for i := range r.components {
		for k, b := range batches {
			means[k] = b.Mean[i]
		}
		mean := stat.Mean(means, nil)
		for k, b := range batches {
			variances[k] = b.Variance[i] + (means[k]-mean)*(means[k]-mean)
		}
		variance := stat.Mean(variances, nil) * float64(truth.Draws) / float64(truth.Draws-1)
		between := stat.Variance(means, nil) / variance
		truth.Mean, truth.SD = append(truth.Mean, mean+r.plan.Model.Observations.Mean), append(truth.SD, math.Sqrt(variance))
		truth.MeanError += between
		truth.SDError += stat.Variance(variances, nil) / (4 * variance * variance)
		truth.Converged = truth.Converged && between <= mostBetween
	}
	count := float64(len(batches) * len(r.components))
	truth.MeanError, truth.SDError = math.Sqrt(truth.MeanError/count), math.Sqrt(truth.SDError/count)
	return truth
}

// referenceSpec samples one of a plan's posteriors. Its chains start from the prior, on random streams of their own,
// so they are independent of the run's.
func referenceSpec(p *plan.Plan, posterior engine.Posterior) plan.Spec {
	entry, chains := plan.SamplerSpec{Name: "split-hmc", Label: "the reference"}, 4
	if posterior.LearnsTheta() {
		entry.Name, chains = "site-joint", 2
		parameters := sampler.ParametersFixed
		if posterior == engine.LearntParameters {
			parameters = sampler.ParametersLearnt
		}
		entry.SetSetting(sampler.LikelihoodParameters.Name, parameters)
	}
	return plan.Spec{
		Dataset: p.Spec.Dataset, Model: p.Spec.Model, Samplers: []plan.SamplerSpec{entry},
		Chains: &chains, Draws: new(1), Seed: new(int64(math.MinInt64)), Start: plan.StartPrior,
	}
}
