package demos

import (
	"net/url"
	"slices"

	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

// PlaygroundName stands for the playground among the demos' names.
const PlaygroundName = "playground"

var playgroundStep = counter(playground.Step.Name, "Iteration", 12, 1, playground.Step.Max)

// modelSliders change the model or a sampler, under a query's target and likelihood.
func modelSliders(query url.Values) []viz.Control {
	sliders := []viz.Control{playground.Exponent}
	for _, l := range playground.Likelihoods {
		if playground.TargetControl().Value(query) == playground.Latent && l.Family == playground.LikelihoodControl().Value(query) {
			sliders = slices.Concat(l.Controls, []viz.Control{playground.Correlation}, sliders)
		}
	}
	return sliders
}

// PlaygroundSettings are those that apply under a query's target and likelihood.
func PlaygroundSettings(query url.Values) (all []viz.Control) {
	for _, side := range playground.Sides {
		all = append(all, playground.SideControls(side)[0], playground.DeltaControl(side, query.Get(playground.TargetControl().Name)))
	}
	all = append(all, playground.TargetControl(), playground.LikelihoodControl(), playgroundStep, playground.Seed, playground.Zoom)
	return slices.Concat(all, playground.Centre, modelSliders(query))
}

// PlaygroundSides are those whose samplers a query names, or else both.
func PlaygroundSides(query url.Values) []string {
	if query.Has(playground.Sides[0]) && !query.Has(playground.Sides[1]) {
		return playground.Sides[:1]
	}
	return playground.Sides
}

// Playground is the playground at a query. It has sliders for the iteration, each δ, and those of the model's numbers that the query gives.
func Playground(query url.Values) Demo {
	from := func(c viz.Control) viz.Control {
		c.Default = c.Value(query)
		return c
	}
	target := playground.TargetControl().Value(query)
	var sides []side
	for _, name := range PlaygroundSides(query) {
		sampler, delta := playground.SideControls(name)[0].Value(query), from(playground.DeltaControl(name, target))
		sides = append(sides, side{sampler, delta})
	}
	if len(sides) == 1 || sides[0].sampler != sides[1].sampler {
		for i, s := range sides {
			sides[i].delta.Label = "δ of " + s.sampler
		}
	}
	var more []viz.Control
	for _, c := range modelSliders(query) {
		if query.Has(c.Name) {
			more = append(more, from(c))
		}
	}
	step := from(playgroundStep)
	if short := 500.0; settings(query).number(step) <= short {
		step.Max = short
	}
	d := sceneUpTo(step, PlaygroundName, sides, query, more...)
	if target != playground.Latent {
		for i := range d.Panels {
			d.Panels[i].Help = targetHelp
		}
	}
	return d
}
