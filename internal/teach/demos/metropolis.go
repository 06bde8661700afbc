package demos

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/viz"
)

var (
	valueAxis = viz.Axis{Title: "x", Min: -0.2, Max: 3.4}

	stepFrom    = slider("from_x", "The chain is at x", 1.4, 0.4, 2.8)
	stepTo      = slider("to_x", "The proposal x′", 2.1, 0.4, 2.8)
	stepUniform = slider("luck", "Uniform number", 0.45, 0.01, 0.99)
	stepLean    = slider("lean", "Proposals lean right by", 0, 0, 1)
)

// Ratio works out one Metropolis–Hastings step, for a proposal of variance 1.
var Ratio = Demo{
	Name: "ratio", Controls: []viz.Control{stepFrom, stepTo, stepUniform, stepLean},
	Panels: []Panel{{"One step, worked out", "The curve is the prior times the likelihood. The step compares its height at two places."}},
	show: func(s settings) Picture {
		from, to, uniform := s.number(stepFrom), s.number(stepTo), s.number(stepUniform)
		stride := distuv.Normal{Mu: s.number(stepLean), Sigma: 1}
		here, there, forth, back := Measured.Height(from), Measured.Height(to), stride.Prob(to-from), stride.Prob(from-to)
		ratio := there * back / (here * forth)
		colour, comparison, fate := viz.Accepted, "below", "accepted, and the chain moves to "+number(to)
		if uniform >= ratio {
			colour, comparison, fate = viz.Rejected, "not below", "rejected, and the chain records "+number(from)+" again"
		}

		f := viz.Figure{X: valueAxis, Y: viz.Axis{Title: "prior × likelihood", Max: 0.075}}
		f.Marks = []viz.Mark{graph("", inked, f.X, Measured.Height)}
		for _, at := range []struct {
			label  string
			x      float64
			colour viz.Colour
		}{{"x", from, hues[0]}, {"x′", to, colour}} {
			height := Measured.Height(at.x)
			f.Marks = append(f.Marks, upright(at.label, pen(at.colour, 3), at.x, 0, height), viz.Through(viz.Points, pen(at.colour, 5.5), "", viz.Point{at.x, height}))
		}
		f.Note = fmt.Sprintf("α = %s, and %s is %s that. The proposal is %s.", number(min(1, ratio)), number(uniform), comparison, fate)

		row := func(name string, here, there float64) []string {
			return []string{name, number(here), number(there), number(there / here)}
		}
		picture := pictureOf(f)
		picture.Working = [][]string{
			{"", "at x", "at x′", "x′ over x"},
			row("prior", Measured.Prior(from), Measured.Prior(to)),
			row("likelihood", Measured.Likelihood(from), Measured.Likelihood(to)),
			row("q, of proposing the other", forth, back),
			row("all multiplied", here*forth, there*back),
		}
		return picture
	},
}

func histogramOf(draws []float64) viz.Figure {
	const bins = 36
	f := viz.Figure{X: valueAxis, Y: viz.Axis{Title: "density", Max: 1.3}}
	heights := binned(draws, f.X, bins)
	floats.Scale(bins/(f.X.Max-f.X.Min)/float64(len(draws)), heights)
	f.Marks = []viz.Mark{bars("draws", hues[0], f.X, heights), graph("posterior", inked, f.X, measuredPosterior.Prob)}
	mean, variance := stat.MeanVariance(draws, nil)
	f.Note = fmt.Sprintf("The draws have mean %.2f and variance %.2f. The posterior has %.2f and %.2f.", mean, variance, measuredPosterior.Mean(), measuredPosterior.Variance())
	return f
}

func traceOf(draws []float64) viz.Figure {
	f := viz.Figure{X: viz.Axis{Title: "iteration", Min: 1, Max: float64(len(draws)), Whole: true}, Y: valueAxis}
	f.Marks = []viz.Mark{line("", pen(hues[0], 1.2), counting(1, len(draws)), draws)}
	return f
}

var walkLength = slider("log_walked", "Iterations", 1.5, 1, 4)

// Histogram lets a chain's draws pile up.
var Histogram = Demo{
	Name: "histogram", Controls: []viz.Control{walkLength},
	Panels: []Panel{
		{"Where the chain went", "A level stretch is a run of rejected proposals."},
		{"Where it spent its time", "The bars count the draws. The line is the exact posterior, which the chain was never told."},
	},
	show: func(s settings) Picture {
		chain := Measured.Walk(1.4, 1, int(math.Round(s.power(walkLength))), numbers(1, 0))
		trace := traceOf(chain.Draws)
		trace.Note = percent(chain.Acceptance()) + " of the proposals were accepted."
		return pictureOf(trace, histogramOf(chain.Draws))
	},
}

var repeatsDelta = slider("log_repeats", "Step size δ", 0.6, -1, 1.3)

// Repeats sets a chain beside the same chain without its rejections.
var Repeats = Demo{
	Name: "repeats", Controls: []viz.Control{repeatsDelta},
	Panels: []Panel{
		{"Every draw", "A rejected proposal counts the old value once more."},
		{"Without the repeats", "Only the accepted proposals are counted."},
	},
	show: func(s settings) Picture {
		chain := Measured.Walk(1.6, s.power(repeatsDelta), 100_000, numbers(1, 0))
		return pictureOf(histogramOf(chain.Draws), histogramOf(chain.Moves))
	},
}
