package runs

import (
	"context"
	"runtime"
	"slices"

	"gradlab/internal/account"
	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// equalise returns a plan whose time budget is replaced by the burn-in and draws that each sampler can afford, as a
// timed pilot finds them. Each sampler keeps its proportion of burn-in, up to a default of its own.
func (b *builder) equalise(ctx context.Context, user account.User, p *plan.Plan) (*plan.Plan, error) {
	spec := p.Given
	budget := *spec.EqualSeconds
	spec.EqualSeconds, spec.Samplers = nil, slices.Clone(spec.Samplers)
	for i, e := range p.Entries {
		share := float64(e.BurnIn) / float64(e.Iterations())
		together := groupSize(p, e, runtime.GOMAXPROCS(0))
		bytes := together * (2*e.PositionBytes() + e.StepperBytes() + e.SegmentBytes(longestPilotSegment(e)))
		var took timings
		if err := b.manager.Do(ctx, user, bytes, func(job *Job) error {
			took = pilot(*e, min(budget/8, 0.05), together, job.Yield)
			return nil
		}); err != nil {
			return nil, err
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
	return plan.OnPrior(spec, p.Data, p.Model.Prior)
}

// earlyIterations are skipped by a pilot: in each of them δ changes, which costs some samplers a factorisation.
const earlyIterations = 40

func longestPilotSegment(e *engine.Entry) int { return min(64, longestSegment(e, localSegments)) }

// timings are a chain's seconds for setting up, and for an iteration while δ is tuned, and after.
type timings struct{ setUp, tuning, frozen float64 }

// pilot spends about this many seconds on each kind of iteration.
func pilot(e engine.Entry, seconds float64, together int, yield turn.Yield) (took timings) {
	e.BurnIn = plan.MaxIterations
	chains, stepper := make([]engine.Chain, together), e.NewStepper()
	stepper.Yield = yield
	for i := range chains {
		chains[i] = e.NewChain(i)
	}
	chains, _ = stepper.Advance(chains, 1)
	first := chains[0].Seconds
	for i := range chains {
		chains[i].Iteration += earlyIterations
	}
	chains, _ = stepper.Advance(chains, 1)
	measure := func() float64 {
		before := chains[0]
		for k := 1; chains[0].Seconds-before.Seconds < seconds/float64(together); k = min(2*k, longestPilotSegment(&e)) {
			yield.Now()
			chains, _ = stepper.Advance(chains, k)
		}
		return (chains[0].Seconds - before.Seconds) / float64(chains[0].Iteration-before.Iteration)
	}
	took.tuning = measure()
	e.BurnIn = 0
	took.frozen = measure()
	took.setUp = max(first-took.tuning, 0)
	return took
}
