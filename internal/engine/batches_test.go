package engine_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// inBatches runs a chain in segments of k, and calls wake before each. It returns the end, and the last row of each segment.
func inBatches(e *engine.Entry, stepper *engine.Stepper, k int, wake func()) (chain engine.Chain, rows []float64) {
	var timer engine.BatchTimer
	for chain = e.NewChain(0); chain.Iteration < e.Iterations(); {
		wake()
		next, segment := stepper.Advance(chain, min(k, e.Iterations()-chain.Iteration))
		chain = timer.Settle(stepper, chain, next)
		rows = append(rows, segment.Draws.Row(segment.Draws.Rows-1)...)
	}
	return chain, rows
}

func smallEntry(t *testing.T, entry plan.SamplerSpec, burnIn, draws int) *engine.Entry {
	t.Helper()
	spec := plan.Spec{Samplers: []plan.SamplerSpec{entry}, BurnIn: new(burnIn), Draws: new(draws)}
	return build(t, spec, fixture.Shape{Rows: 12, Inputs: 2, Classes: 2}.Dataset(t)).Entries[0]
}

// A paced chain is woken by the clock that times it, so each of its segments may miss a tick, or each may catch one.
func TestAPacedChainIsTimedRightWhereverInATickItWakes(t *testing.T) {
	const cost, seconds = 10 * time.Microsecond, 0.03
	for _, tick := range []time.Duration{100 * time.Microsecond, time.Millisecond} {
		for _, phase := range []time.Duration{0, tick - cost} {
			for jitter, stallAt := range []int{0, 1, 2, 700, 2999, 4000} {
				clock, e := &fixture.BrowserClock{Step: tick, Jitter: uint64(jitter % 2)}, smallEntry(t, plan.SamplerSpec{Name: "mgrad"}, 1000, 2000)
				clock.Meter(&e.Sampler, cost, stallAt)
				chain, _ := inBatches(e, e.NewStepper(), 4, func() { clock.True = clock.True.Truncate(tick) + 33*tick + phase })
				if !testkit.Near(chain.Seconds, seconds, chain.Blur) || chain.Blur > seconds/5 || !testkit.Near(chain.BurnInSeconds, seconds/3, chain.Blur) {
					t.Errorf("tick %v, phase %v, stalled at %d: %.4f ± %.4f s, with %.4f of burn-in", tick, phase, stallAt, chain.Seconds, chain.Blur, chain.BurnInSeconds)
				}
			}
		}
	}
}

func TestTimingInBatchesLeavesEverySamplersDrawsAsTheyAre(t *testing.T) {
	entries := learners()
	for _, d := range fixedTheta() {
		entries = append(entries, plan.SamplerSpec{Name: d.Name})
	}
	for _, entry := range entries {
		e, clock := smallEntry(t, entry, 30, 30), &fixture.BrowserClock{Step: time.Millisecond}
		_, want := inBatches(e, e.NewStepper(), 3, func() {})
		clock.Meter(&e.Sampler, 500*time.Microsecond, 0)
		if _, got := inBatches(e, e.NewStepper(), 3, func() {}); !slices.Equal(got, want) || clock.True < 60*time.Millisecond {
			t.Errorf("%s: after %v, the draws are the same: %v", e.Label, clock.True, slices.Equal(got, want))
		}
	}
}

func TestLongSegmentsAreSeldomMadeTwice(t *testing.T) {
	clock, e := &fixture.BrowserClock{Step: time.Millisecond, Jitter: 1}, smallEntry(t, plan.SamplerSpec{Name: "mgrad"}, 1000, 2000)
	clock.Meter(&e.Sampler, 130*time.Microsecond, 0)
	if inBatches(e, e.NewStepper(), 100, func() {}); clock.True > 3000*130*time.Microsecond*11/10 {
		t.Errorf("390 ms of steps took %v", clock.True)
	}
}

// yielding is a transition that yields at each step.
type yielding struct {
	sampler.Transition
	yield func()
}

func (y yielding) Step(w *sampler.Walker) {
	y.yield()
	y.Transition.Step(w)
}

func TestAChainIsNotChargedWhileThePageHasItsTurn(t *testing.T) {
	clock, e := &fixture.BrowserClock{Step: 100 * time.Microsecond, Jitter: 1}, smallEntry(t, plan.SamplerSpec{Name: "mgrad"}, 0, 100)
	inner := e.Sampler.New
	e.Sampler.New = func(ev *model.Evaluator, o sampler.Options) sampler.Transition {
		return yielding{inner(ev, o), ev.Yield}
	}
	clock.Meter(&e.Sampler, 5*time.Millisecond, 0)
	stepper := e.NewStepper()
	stepper.Yield = func() { clock.True += 3333 * time.Microsecond }
	if chain, _ := inBatches(e, stepper, 3, func() {}); !(math.Abs(chain.Seconds-0.5) <= chain.Blur) || chain.Blur > 0.02 {
		t.Errorf("500 ms of steps are charged %.4f ± %.4f s", chain.Seconds, chain.Blur)
	}
}
