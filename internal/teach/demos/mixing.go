package demos

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/diag"
	"gradlab/internal/num"
	"gradlab/internal/viz"
)

var memoryDelta = slider("log_memory", "Step size δ", -1.7, -2.5, 0)

// Memory ties a trace to its autocorrelation and its ESS.
var Memory = Demo{
	Name: "memory", Controls: []viz.Control{memoryDelta},
	Panels: []Panel{
		{"The trace", "A chain that forgets quickly fills a thick, level band. One that remembers is a wandering thread."},
		{"The autocorrelation", "It starts at 1, since a draw is just like itself. The less area under it, the more the draws are worth."},
	},
	show: func(s settings) Picture {
		const iterations, shown, lags = 20_000, 1000, 200
		chain := Measured.Walk(1.6, s.power(memoryDelta), iterations, numbers(1, 0))
		trace, rho := traceOf(chain.Draws[:shown]), diag.Autocorrelation(chain.Draws)[:lags+1]
		trace.Note = fmt.Sprintf("The first %s of %s draws.", num.Count(shown), num.Count(iterations))
		f := viz.Figure{X: viz.Axis{Title: "lag k", Max: lags, Whole: true}, Y: viz.Axis{Title: "autocorrelation", Min: -0.2, Max: 1.02}}
		f.Marks = []viz.Mark{
			{Kind: viz.Band, Style: viz.Style{Colour: hues[0], Alpha: 0.2}, X: counting(0, lags+1), Y: make([]float64, lags+1), Z: rho},
			line("", pen(hues[0], 2), counting(0, lags+1), rho),
		}
		ess := ESS(chain.Draws)
		f.Note = fmt.Sprintf("The ESS is about %s: one draw in %s.", rounded(ess), rounded(iterations/ess))
		return pictureOf(trace, f)
	},
}

var strideDelta = slider("log_stride", "Step size δ", -2, -3, 2.5)

// Stride shows the two ways in which a step size fails.
var Stride = Demo{
	Name: "stride", Controls: []viz.Control{strideDelta},
	Panels: []Panel{{"The chain, and what it turned down", "Each ring is a rejected proposal. Those beyond the plot are not drawn."}},
	show: func(s settings) Picture {
		const iterations, shown = 5000, 200
		chain := Measured.Walk(1.6, s.power(strideDelta), iterations, numbers(1, 0))
		f, rings := traceOf(chain.Draws[:shown]), dots("rejected", viz.Style{Colour: viz.Rejected, Width: 2.5, Hollow: true}, nil, nil)
		for i, proposal := range chain.Proposals[:shown] {
			if proposal != chain.Draws[i] {
				rings.X, rings.Y = append(rings.X, float64(i+1)), append(rings.Y, proposal)
			}
		}
		f.Marks, f.Note = append(f.Marks, rings), "The acceptance rate is "+percent(chain.Acceptance())+"."
		return pictureOf(f)
	},
}

// Scattered runs up to four chains from starts that lie far apart.
func (v OneValue) Scattered(chains int, delta float64, iterations int, seed int64) (draws [][]float64) {
	for i, start := range []float64{5, -5, 3, -3}[:chains] {
		draws = append(draws, v.Walk(start, delta, iterations, numbers(seed, i)).Draws)
	}
	return draws
}

// After leaves out each chain's burn-in.
func After(burnIn int, chains [][]float64) (kept [][]float64) {
	for _, chain := range chains {
		kept = append(kept, chain[burnIn:])
	}
	return kept
}

func tracesOf(chains [][]float64, burnIn int) viz.Figure {
	f := viz.Figure{X: viz.Axis{Title: "iteration", Max: float64(len(chains[0])), Whole: true}, Y: viz.Axis{Title: "x", Min: -5.3, Max: 5.3}}
	f.Marks = []viz.Mark{viz.Through(viz.Boxes, viz.Shade, "burn-in", viz.Point{0, f.Y.Min}, viz.Point{float64(burnIn), f.Y.Max})}
	for i, chain := range chains {
		f.Marks = append(f.Marks, line("", viz.Style{Colour: hues[i], Width: 1.1, Alpha: 0.8}, counting(1, len(chain)), chain))
	}
	mean, kept := 0.0, After(burnIn, chains)
	for _, chain := range kept {
		mean += floats.Sum(chain) / float64(len(chain)*len(kept))
	}
	f.Note = fmt.Sprintf("R-hat is %.2f, and the draws that are kept have mean %s.", Rhat(kept...), signed(mean))
	return f
}

var startsBurnIn = viz.Control{Name: "thrown", Label: "Burn-in", Kind: viz.Slider, Default: "0", Max: 200, Step: 5}

// Starts shows chains forgetting where they began.
var Starts = Demo{
	Name: "starts", Controls: []viz.Control{startsBurnIn},
	Panels: []Panel{{"Four chains from four starts", "The shaded draws are thrown away. R-hat and the mean come from the rest."}},
	show: func(s settings) Picture {
		f := tracesOf(Measured.Scattered(4, 0.06, 500, 1), s.count(startsBurnIn))
		f.Note += fmt.Sprintf(" The posterior has %.2f.", measuredPosterior.Mean())
		return pictureOf(f)
	},
}

var (
	modesChains  = counter("several", "Chains", 4, 1, 4)
	modesReading = slider("reading", "The reading", UnsignedReading, 0, 4)
)

// The settings at which a chain on Unsigned mixes well within one mode, and never finds the other.
const (
	UnsignedReading = 3
	UnsignedDelta   = 0.25
	UnsignedBurnIn  = 500
	UnsignedLength  = 3000
)

// TwoModes has a chain that looks fine and is wrong.
var TwoModes = Demo{
	Name: "two-modes", Controls: []viz.Control{modesChains, modesReading},
	Panels: []Panel{
		{"The chains", "Each has its own colour. The shaded draws are thrown away."},
		{"The posterior", "It is the same on both sides of 0, so its mean is 0."},
	},
	show: func(s settings) Picture {
		v := Unsigned(s.number(modesReading))
		traces := tracesOf(v.Scattered(s.count(modesChains), UnsignedDelta, UnsignedLength, 1), UnsignedBurnIn)
		f := viz.Figure{X: traces.Y, Y: viz.Axis{Title: "density", Max: 2}}
		places := along(f.X)
		heights := mapped(places, v.Height)
		floats.Scale(1/(floats.Sum(heights)*(places[1]-places[0])), heights)
		f.Y.Max = math.Max(0.8, 1.1*floats.Max(heights))
		f.Marks = []viz.Mark{line("", inked, places, heights)}
		return pictureOf(traces, f)
	},
}
