package demos

import (
	"cmp"
	"net/url"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

const sceneHelp = "Dashed lines are the prior, and solid lines the posterior. The black dot is x. A filled green dot was accepted, and a hollow red one rejected. " +
	"On the edges are histograms of the draws, under the exact densities."

// side is one sampler of a playground's scene, with the slider of its δ.
type side struct {
	sampler string
	delta   viz.Control
}

// sceneOf shows the playground's samplers. fixed has the playground's own settings, and more are further sliders for them.
func sceneOf(name string, sides []side, fixed url.Values, more ...viz.Control) Demo {
	return sceneUpTo(counter(name+"_step", "Iteration", 12, 1, 500), name, sides, fixed, more...)
}

// sceneUpTo is sceneOf with another slider of iterations.
func sceneUpTo(step viz.Control, name string, sides []side, fixed url.Values, more ...viz.Control) Demo {
	d := Demo{Name: name, Plays: true, Controls: append([]viz.Control{step}, more...)}
	for i, s := range sides {
		d.Panels = append(d.Panels, Panel{s.sampler, sceneHelp})
		if hasDelta(s.sampler) && (i == 0 || s.delta.Name != sides[0].delta.Name) {
			d.Controls = append(d.Controls, s.delta)
		}
	}
	d.show = func(s settings) (p Picture) {
		query := url.Values{playground.Step.Name: {s.text(step)}, "shape": {url.Values(s).Get("shape")}}
		for name, values := range fixed {
			query[name] = values
		}
		for _, c := range more {
			query.Set(c.Name, s.text(c))
		}
		for i, side := range sides {
			controls := playground.SideControls(playground.Sides[i])
			query.Set(controls[0].Name, side.sampler)
			query.Set(controls[1].Name, s.text(side.delta))
		}
		ground := playground.New(query, nil)
		for _, side := range playground.Sides[:len(sides)] {
			p.Figures = append(p.Figures, ground.Figure(side))
		}
		return p
	}
	return d
}

// hasDelta is true of any script, whose step is given one.
func hasDelta(name string) bool {
	d, ours := sampler.Find(name)
	return !ours || d.HasDelta()
}

// Valley has a round proposal beside one that is shaped like the prior.
var Valley = sceneOf("valley", []side{
	{"mala", slider("log_round", "δ of mala", -1, -2.5, 0.3)}, {"pcn", slider("log_shaped", "δ of pcn", -1, -2.5, 0.3)},
}, url.Values{"log_zoom": {"0.15"}}, playground.Correlation)

var auxiliaryDelta = slider("log_both", "δ of both", 0, -1.5, 0.5)

// Auxiliary has one proposal, made in two steps and in one.
var Auxiliary = sceneOf("auxiliary", []side{{"agrad-u", auxiliaryDelta}, {"mgrad", auxiliaryDelta}}, url.Values{"log_zoom": {"0.25"}, "log_noise": {"0"}})

// Leaps has the paths of the Hamiltonian samplers, on a skewed posterior.
var Leaps = sceneOf("leaps", []side{
	{"nuts", slider("log_leap", "δ of nuts", -0.8, -1.5, 0.2)}, {"split-hmc", slider("log_turn", "δ of split-hmc", -0.4, -1.2, 0.2)},
}, url.Values{"likelihood": {"logistic"}, "log_zoom": {"0.15"}})

// OfSampler names the demo on a sampler's page.
func OfSampler(name string) string { return "sampler-" + name }

func ofSamplers() (all []Demo) {
	// The others are at home on the playground's own δ.
	powers := map[string]float64{"mala": -0.9, "amala": -1, "curve": -0.6, "nuts": -0.8, "rmhmc": -0.8, "mmala": -0.1, "pmala": -0.9, "mgrad2": 0.3, "agrad-u2": 0.3}
	for _, d := range sampler.All {
		if d.MovesTheta {
			all = append(all, learner(d))
			continue
		}
		delta := slider("log_delta", "Step size δ", cmp.Or(powers[d.Name], -0.6), -2.5, 1)
		more := []viz.Control{playground.Correlation}
		if d.Name == "precond" {
			more = append(more, playground.Exponent)
		}
		all = append(all, sceneOf(OfSampler(d.Name), []side{{d.Name, delta}}, url.Values{"log_zoom": {"0.3"}}, more...))
	}
	return all
}
