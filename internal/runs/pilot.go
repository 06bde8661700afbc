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
// timed pilot finds them. Each sampler keeps its proportion of burn-in.
func (b *builder) equalise(ctx context.Context, user account.User, p *plan.Plan) (*plan.Plan, error) {
	spec := p.Given
	budget := *spec.EqualSeconds
	spec.EqualSeconds, spec.Samplers = nil, slices.Clone(spec.Samplers)
	for i, e := range p.Entries {
		share := float64(e.BurnIn) / float64(e.Iterations())
		together := groupSize(p, e, runtime.GOMAXPROCS(0))
		bytes := together * (2*e.PositionBytes() + e.StepperBytes() + e.SegmentBytes(longestPilotSegment(e)))
		var tuning, frozen float64
		if err := b.manager.Do(ctx, user, bytes, func(job *Job) error {
			tuning, frozen = pilot(*e, min(budget/8, 0.05), together, job.Yield)
			return nil
		}); err != nil {
			return nil, err
		}
		iterations := budget / (share*tuning + (1-share)*frozen)
		if iterations > plan.MaxIterations {
			return nil, plan.Mistake("equal_seconds", "%s would make %.3g iterations, and the limit is %d; give it less time", e.Label, iterations, plan.MaxIterations)
		}
		spec.Samplers[i].BurnIn, spec.Samplers[i].Draws = new(int(share*iterations)), new(max(1, int((1-share)*iterations)))
	}
	return plan.OnPrior(spec, p.Data, p.Model.Prior)
}

// earlyIterations are skipped by a pilot: in each of them δ changes, which costs some samplers a factorisation.
const earlyIterations = 40

func longestPilotSegment(e *engine.Entry) int { return min(64, longestSegment(e, localSegments)) }

// pilot returns the seconds of an iteration while δ is tuned, and after. It spends about this many seconds on each.
func pilot(e engine.Entry, seconds float64, together int, yield turn.Yield) (tuning, frozen float64) {
	e.BurnIn = plan.MaxIterations
	chains, stepper := make([]engine.Chain, together), e.NewStepper()
	stepper.Yield = yield
	for i := range chains {
		chains[i] = e.NewChain(i)
	}
	chains, _ = stepper.Advance(chains, 1) // which pays for setting up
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
	tuning = measure()
	e.BurnIn = 0
	return tuning, measure()
}
