package playground

import (
	"math"
	"math/bits"
	"slices"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// noiseRecorder records the normal draws that it hands out. With a script it hands out that instead, from the same uniforms.
type noiseRecorder struct {
	random.Source
	normals, script [][]float64
}

func (r *noiseRecorder) Normals(dst []float64) {
	r.Source.Normals(dst)
	if r.script != nil {
		copy(dst, r.script[len(r.normals)])
	}
	r.normals = append(r.normals, slices.Clone(dst))
}

// visitRecorder notes where the likelihood is evaluated, which shows a slice sampler's trials and a leapfrog's path.
type visitRecorder struct {
	model.Likelihood
	visited []viz.Point
}

func (r *visitRecorder) Evaluate(first int, x, d []float64) float64 {
	r.visited = append(r.visited, viz.Point(x))
	return r.Likelihood.Evaluate(first, x, d)
}

// player runs one sampler at a fixed δ.
type player struct {
	model   *model.Model
	sampler sampler.Definition
	options sampler.Options
	delta   float64
	seed    int64
}

func (p player) toX(w []float64) viz.Point {
	return viz.Point{linalg.Dot(p.model.Row(0), w), linalg.Dot(p.model.Row(1), w)}
}

func (p player) play(steps int) viz.Scene {
	d, evaluator := p.sampler, p.model.NewEvaluator(nil)
	visits := &visitRecorder{Likelihood: evaluator.Likelihood}
	evaluator.Likelihood = visits
	noise := &noiseRecorder{Source: random.New(p.seed, "playground", 0)}
	transition, walker := d.New(evaluator, p.options), &sampler.Walker{State: adapt.State{Delta: p.delta}, Noise: noise}
	for _, adapter := range d.WarmUp(p.model, 0, p.options) {
		adapter.Start(&walker.State)
	}
	transition.Start(walker)
	scene := viz.Scene{Sampler: d.Name, Path: []viz.Point{viz.Point(walker.X)}}

	var before sampler.Position
	var source random.Source
	for range steps {
		before, source, noise.normals, visits.visited = walker.Position.Clone(), noise.Source, nil, nil
		transition.Step(walker)
		scene.Path, scene.MeanAlpha = append(scene.Path, viz.Point(walker.X)), scene.MeanAlpha+walker.Report.Alpha/float64(steps)
		if walker.Report.Accepted {
			scene.Acceptances++
		}
	}
	step, from := walker.Report, viz.Point(before.X)
	scene.Visited, scene.Accepted, scene.Alpha, scene.LogRatio = visits.visited, step.Accepted, step.Alpha, step.LogRatio
	switch {
	case !d.HasDelta():
		scene.Slice = &viz.Ellipse{Axes: [2]viz.Point{from, p.toX(step.Auxiliary)}}
	case d.AveragesAcceptance:
		scene.Trail, scene.Chooses = treeTrail(from, scene.Visited, step.Backwards), true
	case step.Angle > 0:
		scene.Trail = turningTrail(scene.Path[0], from, scene.Visited, step.Angle/float64(len(scene.Visited))) // such a chain starts at its centre
	case d.Hamiltonian:
		scene.Trail = append([]viz.Point{from}, scene.Visited...)
	default:
		// Each of these proposals is linear in its last normal draws, so three replays give its ellipse.
		propose := func(eta ...float64) viz.Point {
			script := append(slices.Clone(noise.normals[:len(noise.normals)-1]), eta)
			replay := &sampler.Walker{Position: before.Clone(), State: walker.State.Clone(), Noise: &noiseRecorder{Source: source, script: script}}
			transition.Step(replay)
			return p.toX(replay.Report.Proposal)
		}
		if len(noise.normals) > 1 {
			scene.Auxiliary = new(p.auxiliaryOf(step))
		}
		if !d.Blind {
			scene.Gradient = new(viz.Point(before.D))
		}
		centre := propose(0, 0)
		scene.Proposal = &viz.Ellipse{Centre: centre, Axes: [2]viz.Point{propose(1, 0).Minus(centre), propose(0, 1).Minus(centre)}}
	}
	return scene
}

func (p player) auxiliaryOf(step sampler.Report) viz.Point {
	if p.sampler.AuxiliaryInX {
		return viz.Point(step.Auxiliary)
	}
	return p.toX(step.Auxiliary)
}

// treeTrail puts a tree's leaps in the order of time. They were made in doublings, each at one end or the other.
func treeTrail(from viz.Point, visited []viz.Point, backwards uint16) []viz.Point {
	var earlier, later []viz.Point
	for leap, point := range visited {
		if doubling := bits.Len(uint(leap+1)) - 1; backwards>>doubling&1 == 1 {
			earlier = append(earlier, point)
		} else {
			later = append(later, point)
		}
	}
	slices.Reverse(earlier)
	return slices.Concat(earlier, []viz.Point{from}, later)
}

// turningTrail fills in the arcs between a split path's kicks. Each turns by the same angle about the centre.
func turningTrail(centre, from viz.Point, visited []viz.Point, angle float64) []viz.Point {
	trail, pieces := []viz.Point{from}, math.Ceil(angle/0.08)
	for _, to := range visited {
		for piece := range int(pieces) {
			turned := angle * float64(piece+1) / pieces
			offset := from.Minus(centre).Times(math.Sin(angle - turned)).Plus(to.Minus(centre).Times(math.Sin(turned)))
			trail = append(trail, centre.Plus(offset.Times(1/math.Sin(angle))))
		}
		from = to
	}
	return trail
}
