// Package playground runs the real samplers, and users' scripts, on a model or a density of two dimensions,
// and draws one step of each in full.
//
// It keeps no state: a scene is replayed from the seed, so a link restores it, and moving a slider shows the same
// random draws under the new setting.
package playground

import (
	"math"
	"net/url"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// Ground is the model that a query describes, with its exact posterior.
type Ground struct {
	// Fault says why there is no model, as when a typed density has a mistake.
	Fault    error
	settings settings
	yield    linalg.Yield
	model    *model.Model
	truth    viz.Truth
	// target is nil for a latent Gaussian model.
	target *target
}

// New takes the query of the playground's page. What makes no sense in it has its default.
func New(query url.Values, yield linalg.Yield) *Ground {
	g := &Ground{settings: settings(query), yield: yield}
	if g.settings.text(TargetControl()) != Latent {
		if g.target, g.Fault = g.settings.target(yield); g.Fault == nil {
			g.model, g.truth = g.target.model, g.target.Truth
		}
	} else if g.model, g.Fault = g.settings.latentModel(); g.Fault == nil {
		g.truth = newPosterior(g.model).truth()
	}
	return g
}

func (s settings) latentModel() (*model.Model, error) {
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
	return model.New(model.Problem{Inputs: inputs, Covariance: covariance, Family: family, Observations: observations, Plain: true}, model.Decompose)
}

// data is nil unless the observations are points of the plane.
func (g *Ground) data() *viz.Point {
	if g.model.Family.Response != model.Measurements {
		return nil
	}
	return new(viz.Point(g.model.Observations.Y))
}
