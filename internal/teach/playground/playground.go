// Package playground runs the real samplers on a model of two dimensions, and draws one step of each in full.
//
// It keeps no state: a scene is replayed from the seed, so a link restores it, and moving a slider shows the same
// random draws under the new setting.
package playground

import (
	"math"
	"net/url"
	"slices"
	"strconv"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// Sides names the two samplers that are compared.
var Sides = []string{"left", "right"}

// reach is the half-width of the plots.
const reach = 3.2

func slider(name, label, standard string, low, high float64) viz.Control {
	return viz.Control{Name: name, Label: label, Kind: viz.Slider, Default: standard, Min: low, Max: high}
}

// ModelControls are shared by both sides. A slider named log_… holds a power of ten.
var ModelControls = []viz.Control{
	slider("correlation", "Prior correlation", "0.9", 0, 0.99),
	slider("log_noise", "Noise variance", "-0.7", -2, 1),
	slider("y1", "Data y₁", "1.4", -3, 3),
	slider("y2", "Data y₂", "0.6", -3, 3),
	slider("p", "precond's p", "0.5", 0, 1),
	{Name: "seed", Label: "Seed", Kind: viz.Whole, Default: "1", Max: 1e6},
	{Name: "step", Label: "Step", Kind: viz.Whole, Default: "1", Min: 1, Max: 2000},
}

// SideControls choose one side's sampler and δ.
func SideControls(side string) []viz.Control {
	choice := viz.Control{Name: side, Label: "Sampler on the " + side, Kind: viz.Choice, Default: "agrad-u"}
	if side == Sides[1] {
		choice.Default = "pcn"
	}
	for _, d := range sampler.All {
		if !d.Learns() && (d.Proof == sampler.ByDensities || d.Proof == sampler.ByIntegrator || !d.HasDelta()) { // others have no step to draw
			choice.Options = append(choice.Options, d.Name)
		}
	}
	return []viz.Control{choice, slider("log_delta_"+side, "δ on the "+side, "-0.7", -3, 1.5)}
}

// Figures returns each side's scene for the settings in a query.
func Figures(query url.Values) (map[string]viz.Figure, error) {
	settings := map[string]float64{}
	for _, c := range slices.Concat(ModelControls, SideControls(Sides[0]), SideControls(Sides[1])) {
		settings[c.Name], _ = strconv.ParseFloat(c.Value(query), 64) // a sampler's name is read below
	}
	// Two inputs this far apart have that correlation under the squared-exponential kernel.
	inputs := linalg.NewDense(2, 1)
	inputs.Row(1)[0] = math.Sqrt(-2 * math.Log(max(settings["correlation"], 1e-9)))
	m, err := model.New(model.Problem{
		Inputs: inputs, Covariance: model.Covariance{Kernel: model.Kernels[0], Lengthscale: 1, Variance: 1}, Family: model.Families[0],
		Observations: model.Observations{Y: []float64{settings["y1"], settings["y2"]}, Parameters: map[string]float64{model.Noise.Name: math.Pow(10, settings["log_noise"])}},
		Plain:        true,
	}, model.Decompose)
	if err != nil {
		return nil, err
	}
	figures := map[string]viz.Figure{}
	for _, side := range Sides {
		d, _ := sampler.Find(SideControls(side)[0].Value(query))
		scene := play(m, d, sampler.Options{Lambda: m.Lambda, Values: map[string]any{"p": settings["p"]}},
			math.Pow(10, settings["log_delta_"+side]), int64(settings["seed"]), int(settings["step"]))
		figures[side] = scene.Figure(reach)
	}
	return figures, nil
}

// noiseRecorder records the normal draws that it hands out. With a script it hands out that instead, from the same uniforms.
type noiseRecorder struct {
	random.Source
	normals, script [][]float64
}

func (t *noiseRecorder) Normals(dst []float64) {
	t.Source.Normals(dst)
	if t.script != nil {
		copy(dst, t.script[len(t.normals)])
	}
	t.normals = append(t.normals, slices.Clone(dst))
}

// visitRecorder notes where the likelihood is evaluated, which shows a slice sampler's trials and a leapfrog's path.
type visitRecorder struct {
	model.Likelihood
	visited []viz.Point
}

func (s *visitRecorder) Evaluate(first int, x, d []float64) float64 {
	s.visited = append(s.visited, viz.Point(x))
	return s.Likelihood.Evaluate(first, x, d)
}

func play(m *model.Model, d sampler.Definition, options sampler.Options, delta float64, seed int64, steps int) viz.Scene {
	evaluator := m.NewEvaluator(nil)
	watcher := &visitRecorder{Likelihood: evaluator.Likelihood}
	evaluator.Likelihood = watcher
	toX := func(w []float64) viz.Point { return viz.Point{linalg.Dot(m.Row(0), w), linalg.Dot(m.Row(1), w)} }

	noise := &noiseRecorder{Source: random.New(seed, "playground", 0)}
	transition, walker := d.New(evaluator, options), &sampler.Walker{State: adapt.State{Delta: delta}, Noise: noise}
	for _, adapter := range d.WarmUp(m, 0, options) {
		adapter.Start(&walker.State)
	}
	transition.Start([]*sampler.Walker{walker})
	scene := viz.Scene{Sampler: d.Name, Data: viz.Point(m.Observations.Y), Path: []viz.Point{viz.Point(walker.X)}}
	scene.Prior, scene.Posterior = exactEllipses(m, toX)

	var before sampler.Position
	var source random.Source
	for range steps {
		before, source, noise.normals, watcher.visited = walker.Position.Clone(), noise.Source, nil, nil
		transition.Step([]*sampler.Walker{walker})
		scene.Path = append(scene.Path, viz.Point(walker.X))
		if walker.Report.Accepted {
			scene.Acceptances++
		}
	}
	step := walker.Report
	scene.Gradient, scene.Visited, scene.Accepted, scene.Alpha = viz.Point(before.D), watcher.visited, step.Accepted, step.Alpha
	if !d.HasDelta() {
		scene.Slice = &viz.Ellipse{Axes: [2]viz.Point{viz.Point(before.X), toX(step.Auxiliary)}}
		return scene
	}
	if last := len(noise.normals) - 1; last > 0 {
		scene.Auxiliary = new(toX(step.Auxiliary))
		if d.AuxiliaryInX {
			scene.Auxiliary = new(viz.Point(step.Auxiliary))
		}
	}

	// On this model every proposal is linear in its last normal draws, so three replays give its ellipse.
	propose := func(eta ...float64) viz.Point {
		script := append(slices.Clone(noise.normals[:len(noise.normals)-1]), eta)
		replay := &sampler.Walker{Position: before.Clone(), State: walker.State.Clone(), Noise: &noiseRecorder{Source: source, script: script}}
		transition.Step([]*sampler.Walker{replay})
		return toX(replay.Report.Proposal)
	}
	centre := propose(0, 0)
	scene.Proposal = &viz.Ellipse{Centre: centre, Axes: [2]viz.Point{propose(1, 0).Minus(centre), propose(0, 1).Minus(centre)}}
	return scene
}

// exactEllipses gives the prior and the posterior, each at one standard deviation.
func exactEllipses(m *model.Model, toX func([]float64) viz.Point) (prior, posterior viz.Ellipse) {
	mean, y, noise := make([]float64, 2), m.Observations.Y, model.Noise.Of(m.Observations)
	for k, gamma := range m.Gamma {
		along := make([]float64, 2)
		along[k] = math.Sqrt(gamma)
		prior.Axes[k] = toX(along)
		along[k] = math.Sqrt(gamma * noise / (gamma + noise))
		posterior.Axes[k] = toX(along)
		mean[k] = gamma / (gamma + noise) * (m.Row(0)[k]*y[0] + m.Row(1)[k]*y[1])
	}
	posterior.Centre = toX(mean)
	return prior, posterior
}
