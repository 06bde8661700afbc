package engine_test

import (
	"fmt"
	"math"
	"testing"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

// plainWalk is random-walk Metropolis, written with only what the engine's packages export.
type plainWalk struct{ ev *model.Evaluator }

func (k plainWalk) Start(w *sampler.Walker) {
	w.Point = k.ev.NewPoint()
	k.ev.Values(&w.Point)
}

func (k plainWalk) Step(w *sampler.Walker) {
	next, logPriorRatio := sampler.Position{Point: k.ev.NewPoint()}, 0.0
	w.Noise.Normals(next.W)
	for j, gamma := range k.ev.Gamma {
		next.W[j] = w.W[j] + math.Sqrt(w.Delta)*next.W[j]
		logPriorRatio += (w.W[j]*w.W[j] - next.W[j]*next.W[j]) / (2 * gamma)
	}
	k.ev.Values(&next.Point)
	w.Decide(&next, next.F-w.F+logPriorRatio)
}

func TestASamplerThatIsNotListedIsTunedSizedAndRun(t *testing.T) {
	m := build(t, plan.Spec{Samplers: one("mgrad")}, dataOf(t, smallRegression, smallRows)).Model
	d := sampler.Definition{
		Name: "walk", Target: 0.3,
		New: func(ev *model.Evaluator, _ sampler.Options) sampler.Transition { return plainWalk{ev} },
	}
	e := testkit.Must(engine.NewEntry(m, d, engine.Settings{Label: d.Name, Seed: 1, Target: d.Target, BurnIn: 3000, Draws: 40000}))(t)
	if sizes := e.Sizes(); e.Posterior != engine.FixedTheta || sizes.Draw != 8*m.Rank() || sizes.Stepper <= sizes.Position {
		t.Errorf("it has the posterior %q and the sizes %+v", e.Posterior, sizes)
	}
	end, _ := e.NewStepper().Advance(e.NewChain(0), e.Iterations())
	if rate := float64(end.Accepted) / float64(e.Draws); !testkit.Near(rate, d.Target, 0.05) {
		t.Errorf("it was tuned to accept %.3f", rate)
	}
	means, variances := testkit.ExactRegression(t, m.Problem, 1)
	for i, x := range sample(e) {
		checkMoments(t, fmt.Sprintf("x[%d]", i+1), x, means[i], variances[i], 500)
	}
	checkSegmentsAndSteppers(t, testkit.Must(engine.NewEntry(m, d, engine.Settings{Target: d.Target, BurnIn: 25, Draws: 8}))(t))
}
