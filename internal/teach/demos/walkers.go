package demos

import (
	"math"

	"gradlab/internal/engine/random"
	"gradlab/internal/viz"
)

// Move is a step on Measured's posterior, with the mistakes that can be made in writing one.
type Move struct {
	Delta float64
	// Langevin has its proposals lean uphill.
	Langevin               bool
	ForgetsQ, NeverRejects bool
}

func (m Move) mean(x float64) float64 {
	if m.Langevin {
		return x + m.Delta/2*measuredPosterior.ScoreInput(x)
	}
	return x
}

func (m Move) logRatio(x, proposal float64) float64 {
	if m.NeverRejects {
		return 0
	}
	ratio := measuredPosterior.LogProb(proposal) - measuredPosterior.LogProb(x)
	if m.ForgetsQ {
		return ratio
	}
	back, forth := x-m.mean(proposal), proposal-m.mean(x)
	return ratio + (forth*forth-back*back)/(2*m.Delta)
}

// Walkers draws so many exactly from the posterior, and returns where they are after some steps each.
func (m Move) Walkers(count, steps int, source random.Source) []float64 {
	places, noise := make([]float64, count), make([]float64, count)
	source.Normals(places)
	for i, z := range places {
		places[i] = measuredPosterior.Mu + measuredPosterior.Sigma*z
	}
	for range steps {
		source.Normals(noise)
		for i, x := range places {
			if proposal := m.mean(x) + math.Sqrt(m.Delta)*noise[i]; math.Log(source.Uniform()) < m.logRatio(x, proposal) {
				places[i] = proposal
			}
		}
	}
	return places
}

const walkersShown = 4000

var walkersSteps = counter("walkers_steps", "Steps that each walker has taken", 0, 0, 20)

// Walkers shows the idea of the check, on a random walk that is right and on one that is not.
var Walkers = Demo{
	Name: "walkers", Controls: []viz.Control{walkersSteps},
	Panels: []Panel{
		{"With the ratio", "The bars count the walkers. They start as exact draws from the posterior, which is the line."},
		{"Accepting every proposal", "The same walkers make the same proposals, but none is ever rejected."},
	},
	show: func(s settings) Picture {
		after := func(m Move) viz.Figure {
			return histogramOf(m.Walkers(walkersShown, s.count(walkersSteps), numbers(1, 0)))
		}
		return pictureOf(after(Move{Delta: 0.05}), after(Move{Delta: 0.05, NeverRejects: true}))
	},
}

var leaningDelta = slider("log_leaning", "Step size δ", -1, -1.7, -0.3)

// Leaning sets mala beside the same proposal with the random walk's ratio.
var Leaning = Demo{
	Name: "leaning", Controls: []viz.Control{leaningDelta},
	Panels: []Panel{
		{"With q", "The walkers started as exact draws from the posterior, and have taken 50 steps of mala."},
		{"Without q", "The same proposals, with the ratio of the random walk."},
	},
	show: func(s settings) Picture {
		after := func(forgetsQ bool) viz.Figure {
			return histogramOf(Move{Delta: s.power(leaningDelta), Langevin: true, ForgetsQ: forgetsQ}.Walkers(walkersShown, 50, numbers(1, 0)))
		}
		return pictureOf(after(false), after(true))
	},
}
