package challenge

import (
	"slices"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/teach/demos"
	"gradlab/internal/viz"
)

// Figure draws a curve over the data set's prior and posterior.
func (o *Outcome) Figure(points [][2]float64) viz.Figure {
	f := demos.CurveFigure(o.Gamma, o.Noise, points)
	f.Y.Min = min(f.Y.Min, o.FirstCurve()[0][1]/2)
	f.Note = "Each tick along the bottom is one direction."
	if !o.Exact {
		f.Note += " Here t is only a guide, with σ² = 1/mean curvature = " + num.Rounded(num.Float(o.Noise)) + "."
	}
	return f
}

// FirstCurve is a poor one to start from: a straight line, as pcnl has.
func (o *Outcome) FirstCurve() (points [][2]float64) {
	top := slices.Max(o.Gamma)
	for _, gamma := range []float64{o.Noise / 15, o.Noise / 2, 4 * o.Noise, top} {
		points = append(points, [2]float64{phrase.RoundedTo(2, gamma), phrase.RoundedTo(2, 3*gamma*o.Noise/(3*o.Noise+top))})
	}
	return points
}
