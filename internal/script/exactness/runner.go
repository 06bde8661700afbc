package exactness

import (
	"iter"

	"gonum.org/v1/gonum/floats"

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
	// stream is the start of the replicate's own random numbers, and redraw gives the walker the truth.
	stream, redraw random.Source
	noise          noise
	// work is all that has been done, in so many steps. nextYield is the work at which to yield.
	work, steps, nextYield int
}

// noise gives a stream's numbers, or their mirror images, which are as likely.
type noise struct {
	random.Source
	mirrorsNormals, mirrorsUniforms bool
	// drewNormals says that the sampler has ever asked for any.
	drewNormals bool
}

func (n *noise) Normals(dst []float64) {
	n.Source.Normals(dst)
	if n.drewNormals = true; n.mirrorsNormals {
		floats.Scale(-1, dst)
	}
}

func (n *noise) Uniform() float64 {
	if n.mirrorsUniforms {
		return 1 - n.Source.Uniform()
	}
	return n.Source.Uniform()
}

func newRunner(d sampler.Definition, p *problem, o Options) *runner {
	r := &runner{simulator: p.newSimulator(random.New(o.Seed, p.title, 0), o.Yield), sampler: d, options: sampler.Options{}.On(p.model)}
	r.adapters = d.WarmUp(p.model, 0, r.options)
	return r
}

// begin starts a replicate: new data, and a walker at an exact draw from their posterior.
func (r *runner) begin(delta float64) {
	r.simulate()
	for i := range r.stream {
		r.stream[i] = r.source.Uint64()
	}
	// One of our transitions may have cached what depends on the data. A script's cannot.
	if r.transition == nil || r.sampler.Source == "" {
		r.transition = r.sampler.New(r.evaluator, r.options)
	}
	r.restart(delta)
}

// restart puts the walker back at the truth, by having it draw that again, and its noise at the start of the stream.
func (r *runner) restart(delta float64) {
	w := &r.walker
	w.Delta = delta
	clear(w.Vectors)
	for _, adapter := range r.adapters {
		adapter.Start(&w.State)
	}
	r.redraw = r.beforeTruth
	w.Noise, w.FromPrior = &r.redraw, true
	r.transition.Start(w)
	r.noise = noise{Source: r.stream, drewNormals: r.noise.drewNormals}
	w.Noise = &r.noise
	r.spend(1)
}

// step makes one, and returns its failure.
func (r *runner) step() error {
	report := &r.walker.Report
	r.transition.Step(&r.walker)
	r.steps++
	r.spend(max(1, report.Evaluations) + report.Operations/operationsPerEvaluation)
	return report.Failure
}

// proposal returns the last step's, with its chance of being accepted.
func (r *runner) proposal() (w []float64, alpha float64) {
	if r.sampler.AveragesAcceptance {
		return r.walker.W, 1
	}
	return r.walker.Report.Proposal, r.walker.Report.Alpha
}

func (r *runner) spend(work int) {
	if r.work += work; r.work >= r.nextYield {
		r.nextYield = r.work + workBetweenYields
		r.evaluator.Yield.Now()
	}
}

// rounds counts up to n, and ends early once the runner has done so much more work. The first tenth of the rounds may
// overdraw that several times, so that a costly sampler still gets a test worth having.
func (r *runner) rounds(n, allowance int) iter.Seq[int] {
	const overdraft = 6
	return func(body func(int) bool) {
		before := r.work
		for i := range n {
			spent := r.work - before
			if spent >= overdraft*allowance || (spent >= allowance && i >= n/10) || !body(i) {
				return
			}
		}
	}
}

// moveTo is the way from the truth to w, in posterior sds. Each element is bounded, so that no one replicate decides.
func (r *runner) moveTo(w []float64) (move [Rank]float64) {
	const far = 3
	for i := range move {
		move[i] = max(-far, min((w[i]-r.truth[i])/r.posteriorSD[i], far))
	}
	return move
}
