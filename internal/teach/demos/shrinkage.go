package demos

import (
	"fmt"

	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/viz"
)

func shrinkageFigure(noise float64, deltaOf func(name string) float64) viz.Figure {
	f := spectrum(smallModel().Gamma, noise, 1e-4)
	f.Y.Min, f.Y.Max = 1e-6, 10
	for _, name := range []string{"mgrad", "pcnl"} {
		curve, delta := named(name).Shrinkage, deltaOf(name)
		f.Marks = append(f.Marks, graph(curve.Symbol+", of "+name, viz.SamplerStyle(name, 0), f.X, func(gamma float64) float64 {
			return curve.Variance(gamma, delta, sampler.Options{})
		}))
	}
	return f
}

var shrinkageDelta = slider("log_shrink", "Step size δ", -0.3, -3, 0.5)

// Shrinkage has the paper's three curves.
var Shrinkage = Demo{
	Name: "shrinkage", Controls: []viz.Control{shrinkageDelta},
	Panels: []Panel{{"Two curves to fit to the posterior's", "Where a curve is far above the grey one, proposals are rejected. Where it is far below, steps are too short."}},
	show: func(s settings) Picture {
		f := shrinkageFigure(Small().Noise, func(string) float64 { return s.power(shrinkageDelta) })
		f.Note = fmt.Sprintf("The noise variance σ² is %g.", Small().Noise)
		return pictureOf(f)
	},
}

var fallingNoise = slider("log_sharp", "Noise variance σ²", 0, -2.5, 0.3)

// FallingNoise has the same curves, each at the δ that its sampler tunes itself to.
var FallingNoise = Demo{
	Name: "falling-noise", Controls: []viz.Control{fallingNoise},
	Panels: []Panel{{"Each at its tuned δ", "Both samplers have just been run on the small curve, and tuned to their δ-target."}},
	show: func(s settings) Picture {
		const burnIn = 2000
		p := Small()
		p.Noise = s.power(fallingNoise)
		m, tuned := p.measured(p.Seen, 1).Model(), map[string]float64{}
		f := shrinkageFigure(p.Noise, func(name string) float64 {
			tuned[name] = Sample(m, name, engine.Settings{Seed: 1, Target: named(name).Target, BurnIn: burnIn, Draws: 1}).Delta[burnIn]
			return tuned[name]
		})
		f.Note = fmt.Sprintf("mgrad has δ = %s, and pcnl has δ = %s.", rounded(tuned["mgrad"]), rounded(tuned["pcnl"]))
		return pictureOf(f)
	},
}
