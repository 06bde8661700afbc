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
	entry      *engine.Entry
	components []int
	stepper    *engine.Stepper
	chains     []engine.Chain
	segment    int
	seconds    float64
	// Each chain has its full batches, all of batchSize draws. The chains take turns to fill one: a change of chain
	// costs the stepper its caches, so it should be rare.
	batches   [][]moments
	current   int
	filling   engine.Moments
	batchSize int
	faults    judge.PathFaults
}

const (
	// referenceSeconds bounds a reference run's computing time, over all its chains.
	referenceSeconds = 60
	// A chain has between these many batches; at the upper bound, neighbours merge.
	fewestBatches, mostBatches = 4, 8
)

// New returns one for one of a plan's posteriors. Its run has not begun.
func New(p *plan.Plan, posterior engine.Posterior) *Run {
	r := &Run{plan: p, components: linalg.Spread(p.Model.N(), checkedComponents), segment: 1, batchSize: 64}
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
	r.entry, r.batches = own.Entries[0], make([][]moments, own.Chains)
	for index := range own.Chains {
		r.chains = append(r.chains, r.entry.NewChain(index))
	}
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

// Advance does some milliseconds of the reference run. It serves one goroutine at a time, which must call Rest
// if it is abandoned.
func (r *Run) Advance(yield turn.Yield) {
	const segmentSeconds = 0.015
	if r.stepper == nil {
		r.stepper = r.entry.NewStepper()
	}
	r.stepper.Yield = yield
	before, k := r.chains[r.current], min(r.segment, r.longestSegment(), r.batchSize-r.filling.Count)
	if left := r.entry.BurnIn - before.Iteration; left > 0 {
		k = min(k, left)
	}
	after, segment := r.stepper.Advance(before, k)
	r.chains[r.current] = after
	r.seconds += after.Seconds - before.Seconds
	perIteration := max((after.Seconds-before.Seconds)/float64(k), 1e-7)
	r.segment = max(1, min(8*r.segment, int(segmentSeconds/perIteration)))

	if before.Iteration >= r.entry.BurnIn {
		r.add(segment)
	}
	if r.seconds > referenceSeconds {
		truth := r.Truth()
		truth.Spent = true
		r.publish(truth)
	}
}

// Rest frees the scratch space that Advance keeps.
func (r *Run) Rest() { r.stepper = nil }

// add takes a segment of the current chain.
func (r *Run) add(segment engine.Segment) {
	draws, columns := segment.Draws, r.components
	if r.entry.KeepsW() {
		rows := r.entry.Model.Rows(r.components)
		draws, columns = linalg.NewDense(draws.Rows, rows.Rows), linalg.Indices(rows.Rows)
		linalg.Dots(draws, segment.Draws, rows)
	}
	diverged := r.entry.ColumnOf(sampler.Divergences.Name, 0)
	for t := range draws.Rows {
		r.filling.Add(draws.Row(t), columns)
		r.faults.Diverged.Of++
		if diverged >= 0 {
			r.faults.Diverged.Count += int(segment.Columns.Row(t)[diverged])
		}
	}
	if r.filling.Count < r.batchSize {
		return
	}
	r.batches[r.current], r.filling = append(r.batches[r.current], momentsOf(r.filling)), engine.Moments{}
	r.current = (r.current + 1) % len(r.chains)
	if r.current == 0 {
		r.endRound()
	}
}

// endRound follows the last chain's turn, when all have equally many batches.
func (r *Run) endRound() {
	if len(r.batches[0]) == mostBatches {
		r.batchSize *= 2
		for c, batches := range r.batches {
			r.batches[c] = nil
			for pair := range slices.Chunk(batches, 2) {
				r.batches[c] = append(r.batches[c], pool(pair))
			}
		}
	}
	if len(r.batches[0]) >= fewestBatches {
		r.publish(r.summarise())
	}
}

// summarise takes the truth's own errors from how its batches differ, which also shows chains that disagree or drift.
func (r *Run) summarise() Truth {
	// Between batches lies this share of the variance at most: each then has an ESS of 10, or R-hat is 1.05.
	const mostBetween = 0.1
	batches := slices.Concat(r.batches...)
	all := pool(batches)
	truth := Truth{Sampler: r.entry.Sampler.Name, Draws: all.draws, Converged: !r.faults.TooManyDiverged()}
	means, variances := make([]float64, len(batches)), make([]float64, len(batches))
	for i, variance := range all.variance {
		for k, b := range batches {
			means[k], variances[k] = b.mean[i], b.squaresAbout(i, all.mean[i])/float64(b.draws)
		}
		between := stat.Variance(means, nil) / variance
		truth.Mean, truth.SD = append(truth.Mean, all.mean[i]+r.plan.Model.Observations.Mean), append(truth.SD, math.Sqrt(variance))
		truth.MeanError += between
		truth.SDError += stat.Variance(variances, nil) / (4 * variance * variance)
		truth.Converged = truth.Converged && between <= mostBetween
	}
	count := float64(len(batches) * len(all.mean))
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
