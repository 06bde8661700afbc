package demos

import (
	"fmt"
	"net/url"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/viz"
)

// MostPoints is the most that the page's editor makes.
const MostPoints = 12

// ReadCurve reads the points that a reader has drawn, and puts them in order of γ.
func ReadCurve(text string) (points [][2]float64, err error) {
	given, err := plan.ParsePoints(text)
	if err != nil || len(given) == 0 || len(given) > MostPoints {
		return nil, fmt.Errorf("a curve takes from 1 to %d pairs γ:v, with commas between them", MostPoints)
	}
	spec := plan.Spec{Dataset: "motorcycle", Samplers: []plan.SamplerSpec{{Name: "curve", Points: given}}}
	draft, err := plan.Check(spec, nil)
	if err != nil {
		return nil, err
	}
	return draft.Settings[0].Options.Points, nil
}

// CurveFigure is the plot that a curve is drawn on.
func CurveFigure(gamma []float64, noise float64, points [][2]float64) viz.Figure {
	f := spectrum(gamma, noise, min(noise, slices.Max(gamma))/100)
	if points != nil {
		f.Marks = append(f.Marks, graph("your curve v", viz.SamplerStyle("curve", 0).Solid(2.5, 0), f.X, func(gamma float64) float64 {
			return named("curve").Shrinkage.Variance(gamma, 0, sampler.Options{Points: points})
		}))
	}
	f.Alt = "The variance of your proposal against γ, beside the prior's and the posterior's."
	return f
}

var ownPoints = viz.Control{Name: "points", Default: "0.002:0.0004,0.03:0.0004,0.4:0.002,6:0.02"}

// OwnCurve runs the sampler that a reader draws.
var OwnCurve = Demo{
	Name: "own-curve", Drawn: ownPoints,
	Panels: []Panel{
		{"Drag the points", "Click the plot to add a point, and double-click one to remove it. The arrow keys move a point too."},
		{"The ESS along each direction", "Each dot is one direction of a chain that was just run with your curve. The lowest is the one that counts."},
	},
	show: func(s settings) Picture {
		const burnIn, draws = 500, 3000
		points, err := ReadCurve(url.Values(s).Get(ownPoints.Name))
		if err != nil {
			points, _ = ReadCurve(ownPoints.Default)
		}
		m := smallModel()
		chain := Sample(m, "curve", engine.Settings{Seed: 1, BurnIn: burnIn, Draws: draws, Options: sampler.Options{Points: points}})
		drawn, ess := CurveFigure(m.Gamma, Small().Noise, points), DirectionESS(m, chain, burnIn)
		f := viz.Figure{X: drawn.X, Y: viz.Axis{Title: "ESS", Min: 0.7, Max: 1.5 * draws, Log: true}}
		// The directions beyond the left edge stand on it.
		places := mapped(m.Gamma, func(gamma float64) float64 { return max(gamma, 1.1*f.X.Min) })
		f.Marks = []viz.Mark{dots("", viz.SamplerStyle("curve", 0).Solid(4, 0.85), places, ess)}
		f.Note = fmt.Sprintf("The acceptance rate is %s, and the smallest ESS is about %s.", percent(stat.Mean(chain.Alpha[burnIn:], nil)), rounded(slices.Min(ess)))
		return pictureOf(drawn, f)
	},
}
