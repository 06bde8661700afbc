package engine_test

import (
	"testing"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// yieldClock is a transition whose clock ticks at each yield, and so at each block of a factorisation or a Hessian.
type yieldClock struct {
	sampler.Transition
	ticks *time.Duration
}

func (y yieldClock) Now() time.Duration { return *y.ticks }
func (yieldClock) Tick() time.Duration  { return 0 }

func (y yieldClock) Resume(w *sampler.Walker) {
	if resumer, ok := y.Transition.(sampler.Resumer); ok {
		resumer.Resume(w)
	}
}

func withYieldClock(e *engine.Entry) *engine.Entry {
	build := e.Sampler.New
	e.Sampler.New = func(ev *model.Evaluator, o sampler.Options) sampler.Transition {
		ticks := new(time.Duration)
		return yieldClock{build(ev.Model.NewEvaluator(func() { *ticks += time.Second }), o), ticks}
	}
	return e
}

func secondsAfter(e *engine.Entry, segment int, stepper func() *engine.Stepper) float64 {
	chain := e.NewChain(0)
	for chain.Iteration < e.Iterations() {
		chain, _ = stepper().Advance(chain, segment)
	}
	return chain.Seconds
}

func TestAChainPaysForItsSetUpOnceWhicheverSteppersAdvanceIt(t *testing.T) {
	const iterations = 24
	data := fixture.Shape{Rows: 80, Inputs: 3, Classes: 2}.Dataset(t)
	entries := learners()
	for _, d := range fixedTheta() {
		if factorises(d) {
			entries = append(entries, plan.SamplerSpec{Name: d.Name})
		}
	}
	for _, entry := range entries {
		spec := plan.Spec{Samplers: []plan.SamplerSpec{entry}, BurnIn: new(0), Draws: new(iterations)}
		e := withYieldClock(build(t, spec, data).Entries[0])
		secondsAfter(e, iterations, e.NewStepper) // which fills the model's own cache of distances
		atOnce := secondsAfter(e, iterations, e.NewStepper)

		used := e.NewStepper()
		used.Advance(e.NewChain(1), iterations)
		for name, seconds := range map[string]float64{
			"with a new stepper for each segment": secondsAfter(e, 4, e.NewStepper),
			"on another chain's stepper":          secondsAfter(e, 4, func() *engine.Stepper { return used }),
		} {
			if !testkit.Near(seconds/atOnce, 1.0, 0.02) {
				t.Errorf("%s is charged %g %s, and %g at once", e.Label, seconds, name, atOnce)
			}
		}
	}
}
