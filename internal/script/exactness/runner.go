package exactness

import (
	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
)

// Work is counted in evaluations of the likelihood, and so many of a script's operations take as long as one.
const operationsPerEvaluation = 100

// workBetweenYields takes about a millisecond.
const workBetweenYields = 2000

// runner steps a sampler on one problem, and counts its work.
type runner struct {
	*simulator
	sampler    sampler.Definition
	options    sampler.Options
	adapters   []adapt.Adapter
	transition sampler.Transition
	walker     sampler.Walker
	// work is all that has been done, and nextYield is its value at which to yield.
	work, nextYield int
}

func newRunner(d sampler.Definition, p *problem, o Options) *runner {
	r := &runner{simulator: p.newSimulator(random.New(o.Seed, p.title, 0), o.Yield), sampler: d, options: sampler.Options{}.On(p.model)}
	r.adapters = d.WarmUp(p.model, 0, r.options)
	return r
}

// begin starts a replicate: new data, and a walker at an exact draw from their posterior.
func (r *runner) begin(delta float64) {
	r.simulate()
	w := &r.walker
	w.State = adapt.State{Delta: delta}
	for _, adapter := range r.adapters {
		adapter.Start(&w.State)
	}
	// A transition may have cached what depends on the data. It starts at the truth by drawing that again.
	r.transition, w.Noise, w.FromPrior = r.sampler.New(r.evaluator, r.options), &r.beforeTruth, true
	r.transition.Start(w)
	w.Noise = &r.source
	r.spend(1)
}

// step makes one, and returns its failure.
func (r *runner) step() error {
	report := &r.walker.Report
	report.Failure = nil
	r.transition.Step(&r.walker)
	r.spend(max(1, report.Evaluations) + report.Operations/operationsPerEvaluation)
	return report.Failure
}

// walk makes several steps, unless one fails.
func (r *runner) walk(steps int) error {
	for range steps {
		if err := r.step(); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) spend(work int) {
	if r.work += work; r.work >= r.nextYield {
		r.nextYield = r.work + workBetweenYields
		r.evaluator.Yield.Now()
	}
}

// rounds counts up to n, and ends early once the runner has done so much more work.
func (r *runner) rounds(n, allowance int) func(func(int) bool) {
	return func(body func(int) bool) {
		for i, end := 0, r.work+allowance; i < n && r.work < end && body(i); i++ {
		}
	}
}

// move is how far the walker is from the truth, in posterior sds. Each element is bounded, so that no one replicate decides.
func (r *runner) move() (move [Rank]float64) {
	const far = 10
	for i, w := range r.walker.W {
		if move[i] = (w - r.truth[i]) / r.posteriorSD[i]; !(move[i] > -far && move[i] < far) {
			move[i] = far
		}
	}
	return move
}
