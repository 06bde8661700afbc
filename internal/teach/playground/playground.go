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
	"gradlab/internal/num"
	"gradlab/internal/viz"
)

// Ground is the model that a query describes, with its exact posterior.
type Ground struct {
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
	return &Ground{s, m, newPosterior(m).truth()}, nil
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

func (g *Ground) player(side string) player {
	const deepestTree = 7.0 // which bounds a replay's work at a tiny δ
	controls := SideControls(side)
	d, _ := sampler.Find(controls[0].Value(url.Values(g.settings)))
	return player{
		model: g.model, sampler: d, delta: math.Pow(10, g.settings.number(controls[1])), seed: int64(g.settings.number(Seed)),
		options: sampler.Options{Lambda: g.model.Lambda, Values: map[string]any{
			sampler.Exponent.Name: g.settings.number(Exponent), sampler.MaxDepth.Name: deepestTree,
		}}.On(g.model),
	}
}

// Scene is one side's latest step.
func (g *Ground) Scene(side string) viz.Scene {
	scene := g.player(side).play(int(g.settings.number(Step)))
	if scene.Truth = g.truth; g.model.Family.Response == model.Measurements {
		scene.Data = new(viz.Point(g.model.Observations.Y))
	}
	return scene
}

// Figure draws it.
func (g *Ground) Figure(side string) viz.Figure {
	const reach = 3.2 // prior standard deviations, before any zoom
	s := g.settings
	zoom, shape := math.Pow(10, s.number(Zoom)), s.number(shape)
	half := reach * s.likelihood().PriorSD / zoom
	window := viz.Window{Half: viz.Point{half * max(1, shape), half * max(1, 1/shape)}}
	for axis, c := range Centre {
		if window.Centre[axis] = s.number(c); c.Value(url.Values(s)) == "" {
			window.Centre[axis] = g.truth.Mean[axis] * max(0, 1-1/zoom)
		}
	}
	figure, p := g.Scene(side).Figure(window), g.player(side)
	if largest := p.sampler.LargestDelta(g.model); p.delta >= largest {
		figure.Note += " Its δ goes no higher than " + num.FormatDigits(num.Float(largest), 2) + " here."
	}
	return figure
}

// Tuned returns the power of ten of the δ at which a side's sampler accepts about as often as its target, as near as its slider goes.
func (g *Ground) Tuned(side string) float64 {
	const halvings, steps = 9, 400
	p, slider := g.player(side), SideControls(side)[1]
	if !p.sampler.HasDelta() {
		return g.settings.number(slider)
	}
	low, high := slider.Min, min(slider.Max, math.Log10(p.sampler.LargestDelta(g.model)))
	for range halvings {
		middle := (low + high) / 2
		if p.delta = math.Pow(10, middle); p.play(steps).MeanAlpha > p.sampler.Target {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Round(50*(low+high)) / 100
}
