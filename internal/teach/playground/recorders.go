package playground

import (
	"slices"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/viz"
)

// noiseRecorder records the normal draws that it hands out. If it has fixed ones, it hands out those instead, from the same uniforms.
type noiseRecorder struct {
	random.Source
	normals, fixed [][]float64
}

func (r *noiseRecorder) Normals(dst []float64) {
	r.Source.Normals(dst)
	if r.fixed != nil {
		copy(dst, r.fixed[len(r.normals)])
	}
	r.normals = append(r.normals, slices.Clone(dst))
}

// visit is one evaluation of the likelihood.
type visit struct {
	at viz.Point
	f  float64
	// normals counts the step's normal draws before it.
	normals int
}

// visitRecorder notes where the likelihood is evaluated, which shows a slice sampler's trials and a leapfrog's path.
type visitRecorder struct {
	model.Likelihood
	noise  *noiseRecorder
	visits []visit
}

func (r *visitRecorder) Evaluate(first int, x, d []float64) float64 {
	f := r.Likelihood.Evaluate(first, x, d)
	r.visits = append(r.visits, visit{viz.Point(x), f, len(r.noise.normals)})
	return f
}

func places(visits []visit) (points []viz.Point) {
	for _, v := range visits {
		points = append(points, v.at)
	}
	return points
}
