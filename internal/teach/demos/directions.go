package demos

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/viz"
)

// PosteriorVariance is t(γ).
func PosteriorVariance(gamma, noise float64) float64 { return gamma * noise / (gamma + noise) }

// spectrum has the prior's and the posterior's variance against γ, from the least that is shown.
func spectrum(gamma []float64, noise, least float64) viz.Figure {
	f := viz.Figure{X: viz.Axis{Title: "eigenvalue γ", Min: least, Max: 1.5 * slices.Max(gamma), Log: true}}
	f.Y = viz.Axis{Title: "variance", Min: f.X.Min / 5, Max: min(f.X.Max, 100*noise), Log: true}
	f.Marks = []viz.Mark{
		{Kind: viz.Rug, Style: viz.Style{Colour: viz.Ink, Width: 1, Alpha: 0.5}, X: gamma},
		graph("prior γ", dashed, f.X, func(gamma float64) float64 { return gamma }),
		graph("posterior t", viz.TruthStyle, f.X, func(gamma float64) float64 { return PosteriorVariance(gamma, noise) }),
	}
	return f
}

var whichDirection = counter("direction", "Direction number", 1, 1, 14)

// Direction goes through the eigen-directions of a small prior.
var Direction = Demo{
	Name: "direction", Controls: []viz.Control{whichDirection},
	Panels: []Panel{
		{"Its shape", "To move along this direction is to add a multiple of this shape to the curve."},
		{"Its variance", "Each tick along the bottom is one direction. Both axes go up by factors of ten."},
	},
	show: func(s settings) Picture {
		p, m := Small(), smallModel()
		descending := slices.Sorted(slices.Values(m.Gamma))
		slices.Reverse(descending)
		gamma := descending[s.count(whichDirection)-1]
		var heights []float64
		for i := range m.N() {
			heights = append(heights, m.Row(i)[slices.Index(m.Gamma, gamma)])
		}
		floats.Scale(math.Copysign(1, heights[0]), heights)
		shape := p.axes(0.5)
		shape.Marks = []viz.Mark{line("", pen(hues[0], 2), p.Places, heights), dots("", pen(hues[0], 3), p.Places, heights)}

		f, t := spectrum(m.Gamma, p.Noise, p.Noise/100), PosteriorVariance(gamma, p.Noise)
		f.Y.Max = f.X.Max
		f.Marks = append(f.Marks, upright("", pen(hues[0], 2), gamma, t, gamma), dots("", pen(hues[0], 5), []float64{gamma, gamma}, []float64{gamma, t}))
		f.Note = fmt.Sprintf("γ = %s, and the data leave t = %s.", rounded(gamma), rounded(t))
		return pictureOf(shape, f)
	},
}
