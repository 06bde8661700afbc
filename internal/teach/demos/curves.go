package demos

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/viz"
)

func (p Process) axes(reach float64) viz.Figure {
	return viz.Figure{X: viz.Axis{Title: "place", Max: 10}, Y: viz.Axis{Title: "latent value", Min: -reach, Max: reach}}
}

// figure has the band, a few draws and the data.
func (p Process) figure(reach float64, draws int, seed int64) viz.Figure {
	f := p.axes(reach)
	mean, sd := p.Posterior()
	low, high := slices.Clone(mean), slices.Clone(mean)
	floats.AddScaled(low, -2, sd)
	floats.AddScaled(high, 2, sd)
	f.Marks = []viz.Mark{
		{Kind: viz.Band, Style: viz.Style{Colour: viz.Muted, Alpha: 0.2}, Label: "two standard deviations", X: p.Places, Y: low, Z: high},
		line("mean", inked, p.Places, mean),
	}
	for i, draw := range p.Draws(draws, seed) {
		f.Marks = append(f.Marks, line("", pen(hues[i], 1.5), p.Places, draw))
	}
	if len(p.Seen) > 0 {
		f.Marks = append(f.Marks, dots("data", pen(viz.Accent, 4), picked(p.Places, p.Seen), p.Y))
	}
	return f
}

var (
	priorLength   = slider("log_length", "Lengthscale ℓ", 0, -0.7, 0.7)
	priorVariance = slider("log_height", "Variance σ²ₓ", 0, -1, 0.6)
	priorSeed     = counter("curves", "Other draws", 1, 1, 20)
)

// PriorDraws shows what a lengthscale and a variance mean.
var PriorDraws = Demo{
	Name: "prior-draws", Controls: []viz.Control{priorLength, priorVariance, priorSeed},
	Panels: []Panel{{"Four draws from the prior", "Each coloured line is one value of x. The band holds a latent value 95% of the time."}},
	show: func(s settings) Picture {
		p := Process{Places: Sparse(1).Places, Lengthscale: s.power(priorLength), Variance: s.power(priorVariance)}
		f := p.figure(4.5, 4, int64(s.count(priorSeed)))
		f.Note = fmt.Sprintf("Two values that are 1 apart have the correlation %.2f.", math.Exp(-0.5/(p.Lengthscale*p.Lengthscale)))
		return pictureOf(f)
	},
}

var (
	seenPoints = counter("seen", "Measurements", 3, 0, 10)
	seenNoise  = slider("log_blur", "Noise variance σ²", -1.4, -2.5, 0.5)
)

// Posterior adds the measurements one by one.
var Posterior = Demo{
	Name: "posterior", Controls: []viz.Control{seenPoints, seenNoise},
	Panels: []Panel{{"Four draws from the posterior", "Each coloured line is a curve that is still plausible, given the dots."}},
	show: func(s settings) Picture {
		p, seen := Sparse(1), s.count(seenPoints)
		p.Seen, p.Y, p.Noise = p.Seen[:seen], p.Y[:seen], s.power(seenNoise)
		f := p.figure(3, 4, 1)
		f.Note = p.spreadInWords()
		return pictureOf(f)
	},
}

func (p Process) spreadInWords() string {
	_, sd := p.Posterior()
	return fmt.Sprintf("The standard deviation runs from %.2f to %.2f.", slices.Min(sd), slices.Max(sd))
}

var dataFactor = slider("times", "Multiply the data by", 2, -2, 2)

// ScaledData shows that the band's width does not depend on what was measured.
var ScaledData = Demo{
	Name: "scaled-data", Controls: []viz.Control{dataFactor},
	Panels: []Panel{{"The same places, other data", "The band follows the dots up and down. Watch its width."}},
	show: func(s settings) Picture {
		p := Sparse(1)
		floats.Scale(s.number(dataFactor), p.Y)
		f := p.figure(4.5, 0, 1)
		f.Note = p.spreadInWords()
		return pictureOf(f)
	},
}
