package playground

import (
	"slices"

	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/viz"
)

// describeStep adds what the latest step did. It replays that step, so the chain cannot go on afterwards.
func (r *replay) describeStep(scene *viz.Scene) {
	d, step, from := r.sampler, r.walker.Report, viz.Point(r.before.X)
	if scene.Visited = places(r.recorder.visits); scene.Failure != nil {
		return
	}
	scene.Proposed, scene.Accepted, scene.Alpha, scene.LogRatio = r.toX(step.Proposal), step.Accepted, step.Alpha, step.LogRatio
	switch {
	case d.AveragesAcceptance:
		scene.Trail, scene.Chooses = treeTrail(from, scene.Visited, step.Backwards), true
	case step.Angle > 0:
		scene.Trail = turningTrail(r.centre, from, scene.Visited, step.Angle/float64(len(scene.Visited)))
	case r.followedPath():
		scene.Trail = append([]viz.Point{from}, scene.Visited...)
	case d.Source == "" && !d.HasDelta():
		scene.Slice = &viz.Ellipse{Axes: [2]viz.Point{from, r.toX(step.Auxiliary)}}
	case !d.Blind:
		scene.Gradient = new(r.gradient())
	}

	switch {
	case d.Source != "":
		scene.Cloud = r.cloud()
	case scene.Trail == nil && scene.Slice == nil:
		if len(r.noise.normals) > 1 {
			scene.Auxiliary = new(r.auxiliaryOf(step))
		}
		scene.Proposal = r.ellipse()
	}
}

// followedPath says whether the latest step was made of leaps. A script's was if it went from point to point by their
// gradients, with no fresh normal draws on the way.
func (r *replay) followedPath() bool {
	visits, work := r.recorder.visits, r.walker.Report.Work
	if r.sampler.Source == "" || len(visits) < 2 {
		return r.sampler.Hamiltonian
	}
	gradients := work.Products - work.Evaluations
	return gradients >= len(visits)-1 && visits[0].normals == visits[len(visits)-1].normals
}

// gradient is that of f, or where there is no prior to see, of the whole log density.
func (r *replay) gradient() viz.Point {
	if r.start != nil {
		return viz.Point(r.before.D).Minus(viz.Point(r.before.X))
	}
	return viz.Point(r.before.D)
}

func (r *replay) auxiliaryOf(step sampler.Report) viz.Point {
	if r.sampler.AuxiliaryInX {
		return viz.Point(step.Auxiliary)
	}
	return r.toX(step.Auxiliary)
}

// again makes the latest step once more, with other noise.
func (r *replay) again(noise sampler.Noise) sampler.Report {
	twin := &sampler.Walker{Position: r.before.Clone(), State: r.walker.State.Clone(), Noise: noise}
	r.step(twin)
	return twin.Report
}

// ellipse is that of one of our proposals. Each is linear in its last normal draws, so three replays give it.
func (r *replay) ellipse() *viz.Ellipse {
	propose := func(eta ...float64) viz.Point {
		fixed := append(slices.Clone(r.noise.normals[:len(r.noise.normals)-1]), eta)
		return r.toX(r.again(&noiseRecorder{Source: r.source, fixed: fixed}).Proposal)
	}
	centre := propose(0, 0)
	return &viz.Ellipse{Centre: centre, Axes: [2]viz.Point{propose(1, 0).Minus(centre), propose(0, 1).Minus(centre)}}
}

// cloud is a sample of the proposals from where the latest step began, which is true of any sampler.
func (r *replay) cloud() (proposals []viz.Point) {
	const size = 150
	noise, allowed := random.New(r.seed, "cloud", 0), r.work+r.budget/10
	for made := 0; made < size && r.work < allowed; made++ {
		if step := r.again(&noise); step.Failure == nil {
			proposals = append(proposals, r.toX(step.Proposal))
		}
	}
	return proposals
}
