package playground

import (
	"math"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// Work is counted in a script's operations, of about 2 ns.
const (
	// mostWork bounds a replay. It lets each of our samplers make every step on each of our targets.
	mostWork = 250_000_000
	// visitWork is that of one evaluation, beside the operations of a density's script.
	visitWork = 100
)

// player runs one sampler at a fixed δ.
type player struct {
	model   *model.Model
	sampler sampler.Definition
	options sampler.Options
	delta   float64
	seed    int64
	// start, if set, takes the place of the sampler's own first position. The model's w is then its x.
	start *viz.Point
	// budget is the most work of a replay, and densityWork is that of one evaluation of a density's script.
	budget, densityWork int
	yield               linalg.Yield
}

func (p player) toX(w []float64) viz.Point {
	return viz.Point{linalg.Dot(p.model.Row(0), w), linalg.Dot(p.model.Row(1), w)}
}

// replay is a chain, with all that its latest step did.
type replay struct {
	player
	transition sampler.Transition
	walker     *sampler.Walker
	noise      *noiseRecorder
	recorder   *visitRecorder
	// centre is where the sampler would start by itself.
	centre viz.Point
	// before and source are the position and the random stream as the latest step found them.
	before sampler.Position
	source random.Source
	work   int
}

func (p player) begin() *replay {
	evaluator := p.model.NewEvaluator(p.yield)
	r := &replay{player: p, noise: &noiseRecorder{Source: random.New(p.seed, "playground", 0)}}
	r.recorder = &visitRecorder{Likelihood: evaluator.Likelihood, noise: r.noise}
	evaluator.Likelihood = r.recorder
	r.transition, r.walker = p.sampler.New(evaluator, p.options), &sampler.Walker{State: adapt.State{Delta: p.delta}, Noise: r.noise}
	for _, adapter := range p.sampler.WarmUp(p.model, 0, p.options) {
		adapter.Start(&r.walker.State)
	}
	r.transition.Start(r.walker)
	r.centre = viz.Point(r.walker.X)
	if p.start != nil {
		r.moveTo(*p.start)
	}
	return r
}

// moveTo starts the chain again. Every sampler can start at a draw from the prior, so it is dealt this one.
func (r *replay) moveTo(start viz.Point) {
	r.walker.FromPrior, r.noise.normals, r.noise.fixed = true, nil, [][]float64{start[:]}
	r.transition.Start(r.walker)
	r.noise.fixed = nil
}

// step moves a walker, which need not be the chain's own, and counts the work.
func (r *replay) step(w *sampler.Walker) {
	r.yield.Now()
	r.recorder.visits = r.recorder.visits[:0]
	r.transition.Step(w)
	r.work += w.Report.Operations + len(r.recorder.visits)*(visitWork+r.densityWork)
}

// run makes so many steps, unless one fails or the budget runs out.
func (r *replay) run(steps int) viz.Scene {
	scene, report := viz.Scene{Sampler: r.sampler.Name, Path: []viz.Point{viz.Point(r.walker.X)}}, &r.walker.Report
	for scene.Steps() < steps && r.work < r.budget {
		r.before, r.source, r.noise.normals = r.walker.Position.Clone(), r.noise.Source, nil
		if r.step(r.walker); report.Failure != nil {
			scene.Failure = report.Failure
			return scene
		}
		scene.Path = append(scene.Path, viz.Point(r.walker.X))
		scene.MeanAlpha += (report.Alpha - scene.MeanAlpha) / float64(scene.Steps())
		switch scene.Diverged = r.diverged(); {
		case scene.Diverged:
			scene.Divergences = append(scene.Divergences, r.wentAstrayAt())
		case math.IsNaN(report.LogRatio):
			scene.NaNRatios++
		}
		if report.Accepted {
			scene.Acceptances++
		}
	}
	scene.CutShort = scene.Steps() < steps
	return scene
}

// play returns the chain of so many steps, with the last in full.
func (p player) play(steps int) viz.Scene {
	r := p.begin()
	scene := r.run(steps)
	r.describeStep(&scene)
	return scene
}
