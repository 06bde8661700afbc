// Package playground runs the real samplers on a model of two dimensions, and draws one step of each in full.
//
// It keeps no state: a scene is replayed from the seed, so a link restores it, and moving a slider shows the same
// random draws under the new setting.
package playground

import (
	"math"
	"net/url"
	"sync"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// Ground is the model that a query describes, with its exact posterior.
type Ground struct {
	// Yield, if set, is called at each step.
	Yield    linalg.Yield
	settings settings
	model    *model.Model
	truth    viz.Truth
}

// New takes the query of the playground's page. What makes no sense in it has its default.
func New(query url.Values) (*Ground, error) {
	s := settings(query)
	l := s.likelihood()
	observations := model.Observations{Y: []float64{s.number(l.Controls[0]), s.number(l.Controls[1])}, Exposure: []float64{1, 1}}
	family := model.FamilyNamed(l.Family)
	if family.Takes(model.Noise.Name) {
		observations.Parameters = map[string]float64{model.Noise.Name: math.Pow(10, s.number(l.Controls[2]))}
	}
	// Two inputs this far apart have that correlation under the squared-exponential kernel.
	inputs := linalg.NewDense(2, 1)
	inputs.Row(1)[0] = math.Sqrt(-2 * math.Log(max(s.number(Correlation), 1e-9)))
	covariance := model.NewCovariance(model.Term{Kernel: model.SquaredExponential, Lengthscale: 1, Variance: l.PriorSD * l.PriorSD})
	m, err := model.New(model.Problem{Inputs: inputs, Covariance: covariance, Family: family, Observations: observations, Plain: true}, model.Decompose)
	if err != nil {
		return nil, err
	}
	return &Ground{settings: s, model: m, truth: newPosterior(m).truth()}, nil
}

// DeltaCaps has, under each likelihood's name, the largest δ of every sampler that has one.
var DeltaCaps = sync.OnceValue(func() map[string]map[string]float64 {
	caps := map[string]map[string]float64{}
	for _, l := range Likelihoods {
		ground, _ := New(url.Values{LikelihoodControl().Name: {l.Family}}) // its defaults make a model
		caps[l.Family] = map[string]float64{}
		for _, d := range sampler.All {
			if largest := d.LargestDelta(ground.model); !math.IsInf(largest, 1) {
				caps[l.Family][d.Name] = largest
			}
		}
	}
	return caps
})

// window is what a plot shows.
func (g *Ground) window() viz.Window {
	const reach = 3.2 // prior standard deviations, before any zoom
	s := g.settings
	zoom, shape := math.Pow(10, s.number(Zoom)), s.number(shape)
	half := reach * s.likelihood().PriorSD / zoom
	window := viz.Window{Half: viz.Point{half * max(1, shape), half * max(1, 1/shape)}, Shape: shape}
	for axis, c := range Centre {
		if window.Centre[axis] = s.number(c); s.text(c) == "" {
			window.Centre[axis] = g.truth.Mean[axis] * max(0, 1-1/zoom)
		}
	}
	return window
}

// data is nil unless the observations are points of the plane.
func (g *Ground) data() *viz.Point {
	if g.model.Family.Response != model.Measurements {
		return nil
	}
	return new(viz.Point(g.model.Observations.Y))
}
