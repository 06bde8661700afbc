package playground

import (
	"math"
	"net/url"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

func TestEllipsesAreTheExactOnes(t *testing.T) {
	problem := model.Problem{
		Inputs: testkit.Line(0, 0.5), Covariance: model.Covariance{Kernel: model.Kernels[0], Lengthscale: 1, Variance: 1},
		Family: model.Families[0], Observations: model.Observations{Y: []float64{1, -2}, Parameters: map[string]float64{"noise": 0.3}}, Plain: true,
	}
	m := testkit.Must(model.New(problem, model.Decompose))(t)
	mean, variance := testkit.ExactRegression(t, problem, 1)
	for _, name := range []string{"mgrad", "pcn", "cnl", "mmala"} {
		d, _ := sampler.Find(name)
		options := sampler.Options{Lambda: m.Lambda}
		scene := play(m, d, options, 0.4, 1, 7)
		for k, gamma := range m.Gamma {
			axis := scene.Proposal.Axes[k]
			if got, want := linalg.Dot(axis[:], axis[:]), d.Shrinkage.Variance(gamma, 0.4, options); !testkit.Near(got, want, 1e-12) {
				t.Errorf("%s proposes with variance %v, and its curve says %v", name, got, want)
			}
			p := scene.Posterior
			if !testkit.Near(p.Centre[k], mean[k], 1e-12) || !testkit.Near(math.Hypot(p.Axes[0][k], p.Axes[1][k]), math.Sqrt(variance[k]), 1e-12) {
				t.Errorf("the posterior is drawn as %v", p)
			}
		}
	}
}

func TestEverySamplerHasASceneAtTheEndsOfTheSliders(t *testing.T) {
	for _, name := range SideControls("left")[0].Options {
		for _, end := range []string{"-99", "9999"} {
			query := url.Values{"left": {name}, "log_delta_left": {end}}
			for _, c := range ModelControls {
				query.Set(c.Name, end)
			}
			if f := testkit.Must(Figures(query))(t)["left"]; len(f.Marks) < 8 || f.Note == "" || len(f.JSON()) < 1000 {
				t.Errorf("%s at %s: %s", name, end, f.JSON())
			}
		}
	}
}
