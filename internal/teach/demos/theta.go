package demos

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/viz"
)

// thetaAxis holds all of the small curve's posterior. Each element of θ has a standard normal prior.
var thetaAxis = viz.Axis{Title: "log ℓ²", Min: -2, Max: 2.5}

// LengthscaleDensity is that of log ℓ² given a process's Y, scaled to a peak of 1, with its standard deviation.
func (p Process) LengthscaleDensity() (heights []float64, sd float64) {
	places := along(thetaAxis)
	heights = mapped(places, func(theta float64) float64 {
		p.Lengthscale = math.Exp(theta / 2)
		return p.LogEvidence() - theta*theta/2
	})
	peak := slices.Max(heights)
	heights = mapped(heights, func(logDensity float64) float64 { return math.Exp(logDensity - peak) })
	return heights, stat.PopStdDev(places, heights)
}

var givenData = sync.OnceValues(Small().LengthscaleDensity)

func lengthscaleFigure() viz.Figure {
	heights, _ := givenData()
	return viz.Figure{X: thetaAxis, Y: viz.Axis{Title: "density, scaled to 1", Max: 1.08}, Marks: []viz.Mark{line("given the data", viz.TruthStyle, along(thetaAxis), heights)}}
}

var triedLength = slider("log_tried", "Lengthscale ℓ", -0.35, -0.42, 0.54)

// Evidence shows that the data have a view on the lengthscale.
var Evidence = Demo{
	Name: "evidence", Controls: []viz.Control{triedLength},
	Panels: []Panel{
		{"The curve at this lengthscale", "Too short a lengthscale chases the noise. Too long a one cannot bend enough."},
		{"The lengthscale's posterior", "The line marks the value that you have chosen."},
	},
	show: func(s settings) Picture {
		p := Small()
		p.Lengthscale = s.power(triedLength)
		fine := p.between(3)
		f, theta := lengthscaleFigure(), 2*math.Log(p.Lengthscale)
		f.Marks = append(f.Marks, upright("", pen(hues[0], 2.5), theta, 0, f.Y.Max))
		f.Note = fmt.Sprintf("ℓ = %.2f, so log ℓ² = %s.", p.Lengthscale, signed(theta))
		return pictureOf(fine.figure(2.5, 0, 1), f)
	},
}

// between has so many times the places, for a smooth picture of the same data.
func (p Process) between(times int) Process {
	p.Places, p.Seen = floats.Span(make([]float64, times*(len(p.Places)-1)+1), p.Places[0], p.Places[len(p.Places)-1]), slices.Clone(p.Seen)
	for i := range p.Seen {
		p.Seen[i] *= times
	}
	return p
}

// Conditions returns the process with a posterior draw x in place of its data, and with z = x + (δ/2)∇f(x) + √(δ/2) η.
func (p Process) Conditions(delta float64, seed int64) (onX, onZ Process) {
	x, z := p.Draws(1, seed)[0], make([]float64, len(p.Y))
	source := random.New(seed, "z", 0)
	source.Normals(z)
	for i, eta := range z {
		z[i] = x[i] + delta/2*(p.Y[i]-x[i])/p.Noise + math.Sqrt(delta/2)*eta
	}
	onX, onZ = p, p
	onX.Y, onX.Noise, onZ.Y, onZ.Noise = x, 0, z, delta/2
	return onX, onZ
}

var pinnedDelta = slider("log_pinned", "Step size δ", -1.4, -7, -1)

// Pinned shows how little room a known x leaves θ, and how z gives it back.
var Pinned = Demo{
	Name: "pinned", Controls: []viz.Control{pinnedDelta},
	Panels: []Panel{{"How far may θ move?", "A step in θ can be about as long as the curve that judges it is wide."}},
	show: func(s settings) Picture {
		onX, onZ := Small().Conditions(s.power(pinnedDelta), 1)
		byX, sdByX := onX.LengthscaleDensity()
		byZ, sdByZ := onZ.LengthscaleDensity()
		_, sdByData := givenData()
		f := lengthscaleFigure()
		f.Marks = append(f.Marks, line("judged by x", pen(hues[1], 2), along(f.X), byX), line("judged by z", pen(hues[0], 2), along(f.X), byZ))
		f.Note = fmt.Sprintf("The standard deviation is %.2f given the data, %.2f by x, and %.2f by z.", sdByData, sdByX, sdByZ)
		return pictureOf(f)
	},
}

var varianceAxis = viz.Axis{Title: "log σ²ₓ", Min: -2, Max: 2.5}

// thetaMap is the exact posterior of both elements of θ.
var thetaMap = sync.OnceValue(func() viz.Mark {
	const side = 45
	m := viz.Through(viz.Heat, viz.Style{Colour: viz.Ink}, "", viz.Point{thetaAxis.Min, varianceAxis.Min}, viz.Point{thetaAxis.Max, varianceAxis.Max})
	m.Columns, m.Ramp, m.Smooth = side, []string{"#fbfaf5", "#fee391", "#fe9929"}, true
	p := Small()
	middle := func(a viz.Axis, cell int) float64 { return a.Min + (float64(cell)+0.5)*(a.Max-a.Min)/side }
	for cell := range side * side {
		length, variance := middle(thetaAxis, cell%side), middle(varianceAxis, cell/side)
		p.Lengthscale, p.Variance = math.Exp(length/2), math.Exp(variance)
		m.Z = append(m.Z, p.LogEvidence()-(length*length+variance*variance)/2)
	}
	peak := slices.Max(m.Z)
	m.Z = mapped(m.Z, func(logDensity float64) float64 { return math.Exp((logDensity - peak) / 2) })
	return m
})

// learner follows a sampler that learns θ, over the exact posterior.
func learner(d sampler.Definition) Demo {
	const burnIn, draws = 500, 500
	step := counter("step", "Iteration", 120, 1, draws)
	options := sampler.Options{ThetaStart: model.Theta{0, 0}, ThetaPrior: sampler.ThetaPrior{Mean: []float64{0, 0}, SD: []float64{1, 1}}}
	// The ramp is the same in both themes, so the chain keeps its colour for light paper.
	colour := viz.SamplerStyle(d.Name, 0).Colour
	colour[1] = colour[0]
	thetas := sync.OnceValue(func() []viz.Point {
		chain, path := Sample(smallModel(), d.Name, engine.Settings{Seed: 1, Target: d.Target, BurnIn: burnIn, Draws: draws, Options: options}), []viz.Point{}
		for i := range draws {
			path = append(path, viz.Point(chain.Columns.Row(burnIn + i)[:2]))
		}
		return path
	})
	return Demo{
		Name: OfSampler(d.Name), Plays: true, Controls: []viz.Control{step},
		Panels: []Panel{{d.Name, "The colour is the exact posterior of θ, for a curve that was measured at 24 places. The dots are the chain's draws after burn-in."}},
		show: func(s settings) Picture {
			const tail = 12
			path := thetas()[:s.count(step)]
			f := viz.Figure{X: thetaAxis, Y: varianceAxis, Note: fmt.Sprintf("By iteration %d the chain has moved θ %d times.", len(path), len(slices.Compact(slices.Clone(path)))-1)}
			f.Marks = []viz.Mark{
				thetaMap(), viz.Through(viz.Points, viz.Style{Colour: colour, Width: 2.2, Alpha: 0.5}, "draws", path...),
				viz.Through(viz.Line, pen(colour, 1.3), "", path[max(0, len(path)-tail):]...), viz.Through(viz.Points, pen(colour, 5), "", path[len(path)-1]),
			}
			return pictureOf(f)
		},
	}
}
