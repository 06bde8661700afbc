package race

import (
	"context"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// Equalise is the second half of Plan. It returns a plan whose time budget is replaced by the burn-in and draws that each sampler can afford, as a
// timed pilot finds them. Each sampler keeps its proportion of burn-in, up to a default of its own.
func (b Builder) Equalise(ctx context.Context, p *plan.Plan) (*plan.Plan, error) {
	if p.Spec.EqualSeconds == nil {
		return p, nil
	}
	spec := p.Given
	budget := *spec.EqualSeconds
	spec.EqualSeconds, spec.Samplers = nil, slices.Clone(spec.Samplers)
	for i, e := range p.Entries {
		if e.IsOutside() {
			continue
		}
		share := float64(e.BurnIn) / float64(e.Iterations())
		bytes := 2*e.Sizes().Position + e.Sizes().Stepper + e.Sizes().Segment(longestPilotSegment(e))
		var took timings
		if err := b.do(ctx, bytes, func(step turn.Budget) error {
			took = pilot(*e, min(budget/8, 0.05), step.Yield)
			// A sampler with a warm-up of its own has paths whose cost depends on what that learns.
			affordable := min(share*budget, longestTimedBurnIn) / took.tuning
			if length := int(min(affordable, float64(e.Sampler.BurnIn))); length >= earlyIterations && !took.failed {
				took.tuning, took.frozen = timeBurnIn(*e, length, min(budget/8, 0.05), step.Yield)
			}
			return nil
		}); err != nil {
			return nil, err
		}
		if took.failed { // it keeps its lengths, and the race will report its failure
			spec.Samplers[i].BurnIn, spec.Samplers[i].Draws = new(e.BurnIn), new(e.Draws)
			continue
		}
		left := max(budget-took.setUp, 0)
		burnIn := share * left / (share*took.tuning + (1-share)*took.frozen)
		if given := spec.BurnIn != nil || spec.Samplers[i].BurnIn != nil; !given && e.Sampler.BurnIn > 0 {
			burnIn = min(burnIn, float64(e.Sampler.BurnIn))
		}
		draws := (left - burnIn*took.tuning) / took.frozen
		if iterations := burnIn + draws; iterations > plan.MaxIterations {
			return nil, plan.Mistake("equal_seconds", "%s would make %.3g iterations, and the limit is %d; give it less time", e.Label, iterations, plan.MaxIterations)
		}
		spec.Samplers[i].BurnIn, spec.Samplers[i].Draws = new(int(burnIn)), new(max(1, int(draws)))
	}
	p, err := plan.OnPrior(spec, p.Data, p.Model.Prior)
	if err != nil {
		return nil, err
	}
	return p, b.check(p)
}

// earlyIterations are skipped by a pilot: in each of them δ changes, which costs some samplers a factorisation.
const earlyIterations = 40

func longestPilotSegment(e *engine.Entry) int { return min(64, longestSegment(e, localSegments)) }

// timings are a chain's seconds for setting up, and for an iteration while δ is tuned, and after.
type timings struct {
	setUp, tuning, frozen float64
	// failed says that a step could not be made, which leaves the rest without meaning.
	failed bool
}

// timedChain is advanced only to be timed.
type timedChain struct {
	entry   *engine.Entry
	stepper *engine.Stepper
	chain   engine.Chain
}

// newTimedChain makes the first iteration, which pays for setting up.
func newTimedChain(e *engine.Entry, yield turn.Yield) *timedChain {
	t := &timedChain{entry: e, stepper: e.NewStepper(), chain: e.NewChain(0)}
	t.stepper.Yield = yield
	t.advance(1)
	return t
}

func (t *timedChain) advance(k int) {
	t.stepper.Yield.Now()
	if t.chain.Failure == "" {
		t.chain, _ = t.stepper.Advance(t.chain, k)
	}
}

// measure returns the seconds of a chain's iteration, from about this many seconds' work or up to an iteration.
func (t *timedChain) measure(seconds float64, last int) float64 {
	const leastTicks = 4
	before, seconds := t.chain, max(seconds, leastTicks*t.stepper.Tick().Seconds())
	for k := 1; t.chain.Seconds-before.Seconds < seconds && t.chain.Iteration < last && t.chain.Failure == ""; {
		t.advance(min(k, last-t.chain.Iteration))
		k = min(2*k, longestPilotSegment(t.entry))
	}
	return (t.chain.Seconds - before.Seconds) / float64(t.chain.Iteration-before.Iteration)
}

// pilot spends about this many seconds on each kind of iteration.
func pilot(e engine.Entry, seconds float64, yield turn.Yield) (took timings) {
	e.BurnIn = plan.MaxIterations
	t := newTimedChain(&e, yield)
	first := t.chain.Seconds
	t.chain.Iteration += earlyIterations
	t.advance(1)
	took.tuning = t.measure(seconds, math.MaxInt)
	e.BurnIn = 0
	took.frozen = t.measure(seconds, math.MaxInt)
	took.setUp, took.failed = max(first-took.tuning, 0), t.chain.Failure != ""
	return took
}

// longestTimedBurnIn is in seconds.
const longestTimedBurnIn = 0.5

// timeBurnIn times the iterations of a whole burn-in of this length, and then for some seconds those after it.
func timeBurnIn(e engine.Entry, burnIn int, seconds float64, yield turn.Yield) (tuning, frozen float64) {
	e.BurnIn = burnIn
	t := newTimedChain(&e, yield)
	tuning = t.measure(2*longestTimedBurnIn, burnIn)
	e.BurnIn = 0 // in case it ran out of time
	return tuning, t.measure(seconds, math.MaxInt)
}
