package playground

import (
	"math"
	"net/url"
	"slices"
	"strconv"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/viz"
)

// Sides names the two samplers that are compared.
var Sides = []string{"left", "right"}

func slider(name, label, standard string, low, high float64) viz.Control {
	return viz.Control{Name: name, Label: label, Kind: viz.Slider, Default: standard, Min: low, Max: high}
}

func counter(name, label, standard string, high float64) viz.Control {
	c := slider(name, label, standard, 0, high)
	c.Step = 1
	return c
}

// Likelihood is one that the playground offers.
type Likelihood struct {
	Family, Story string
	// PriorSD is wide where that shows the skew.
	PriorSD float64
	// Controls begin with the two observations.
	Controls []viz.Control
}

// Likelihoods lists them. A slider named log_… holds a power of ten.
var Likelihoods = []Likelihood{
	{"gaussian", "Two latent values with prior sd 1, each seen once through noise.", 1, []viz.Control{
		slider("y1", "Data y₁", "1.4", -3, 3), slider("y2", "Data y₂", "0.6", -3, 3), slider("log_noise", "Noise variance", "-0.7", -2, 1),
	}},
	{"logistic", "Two log-odds with prior sd 4, each seen once as a 0 or a 1.", 4, []viz.Control{counter("label1", "Label y₁", "1", 1), counter("label2", "Label y₂", "1", 1)}},
	{"poisson", "Two log-rates with prior sd 2, each seen once as a count.", 2, []viz.Control{counter("count1", "Count y₁", "0", 20), counter("count2", "Count y₂", "1", 20)}},
}

// LikelihoodControl chooses among them.
func LikelihoodControl() viz.Control {
	c := viz.Control{Name: "likelihood", Label: "Likelihood", Kind: viz.Choice, Default: Likelihoods[0].Family}
	for _, l := range Likelihoods {
		c.Options = append(c.Options, l.Family)
	}
	return c
}

// The controls that both sides share.
var (
	Correlation = slider("correlation", "Prior correlation", "0.9", 0, 0.99)
	Exponent    = slider("p", "precond's p", "0.5", 0, 1)
	Zoom        = slider("log_zoom", "Zoom", "0.2", -0.3, 1.5)
	Seed        = viz.Control{Name: "seed", Label: "Seed", Kind: viz.Whole, Default: "1", Max: 1e6}
	Step        = viz.Control{Name: "step", Label: "Step", Kind: viz.Whole, Default: "1", Min: 1, Max: 5000}
	// Centre is where the plots look. Without it they close in on the posterior.
	Centre = []viz.Control{slider("x1", "Centre", "", -1e7, 1e7), slider("x2", "Centre", "", -1e7, 1e7)}
	// shape is the plots' width over their height.
	shape = slider("shape", "Shape", "1", 0.3, 4)
)

// Script is the field of a side's script. It is read if that side's sampler is script.Name.
func Script(side string) ScriptField {
	return ScriptField{Name: "script_" + side, Label: "Your sampler on the " + side, Default: examples.Samplers[0].Source}
}

// AskToTune may stand for a side's δ in a query.
const AskToTune = "tuned"

// SideControls choose one side's sampler and δ.
func SideControls(side string) []viz.Control {
	choice := viz.Control{Name: side, Label: "Sampler on the " + side, Kind: viz.Choice, Default: "agrad-u"}
	if side == Sides[1] {
		choice.Default = "pcn"
	}
	for _, d := range sampler.All {
		if !d.MovesTheta {
			choice.Options = append(choice.Options, d.Name)
		}
	}
	choice.Options = append(choice.Options, script.Name)
	return []viz.Control{choice, slider("log_delta_"+side, "δ on the "+side, "-0.7", -3, 2)}
}

// DeltaControl is a side's slider on a target. That of a Typed one goes further, since it may have any scale.
func DeltaControl(side, target string) viz.Control {
	c := SideControls(side)[1]
	if target == Typed {
		c.Min, c.Max = -12, 8
	}
	return c
}

// settings are a page's query.
type settings url.Values

func (s settings) number(c viz.Control) float64 {
	value, _ := strconv.ParseFloat(c.Value(url.Values(s)), 64) // an empty one is 0
	if c.Step == 1 {
		return math.Round(value)
	}
	return value
}

func (s settings) text(c viz.Control) string { return c.Value(url.Values(s)) }

func (s settings) delta(side string) viz.Control { return DeltaControl(side, s.text(TargetControl())) }

func (s settings) likelihood() Likelihood {
	c := LikelihoodControl()
	return Likelihoods[slices.Index(c.Options, c.Value(url.Values(s)))]
}
