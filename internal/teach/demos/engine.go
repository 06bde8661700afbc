package demos

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/viz"
)

var smallModel = sync.OnceValue(Small().Model)

// Sample runs one chain of a real sampler, and returns all its iterations.
func Sample(m *model.Model, name string, s engine.Settings) engine.Segment {
	s.Label, s.Options.Lambda = name, m.Lambda
	entry, err := engine.NewEntry(m, named(name), s)
	if err != nil {
		panic(err) // no sampler refuses so small a regression
	}
	_, segment := entry.NewStepper().Advance(entry.NewChain(0), entry.Iterations())
	return segment
}

var tunerTarget = slider("aim", "δ-target", 0.55, 0.1, 0.9)

// Tuner shows δ settling during burn-in.
var Tuner = Demo{
	Name: "tuner", Controls: []viz.Control{tunerTarget},
	Panels: []Panel{{"mgrad tunes its δ", "δ rises after a likely proposal and falls after an unlikely one, by less each time. After burn-in it is frozen."}},
	show: func(s settings) Picture {
		const burnIn, draws, shown = 1000, 4000, 1300
		chain := Sample(smallModel(), "mgrad", engine.Settings{Seed: 1, Target: s.number(tunerTarget), BurnIn: burnIn, Draws: draws})
		f := viz.Figure{X: viz.Axis{Title: "iteration", Max: shown, Whole: true}, Y: viz.Axis{Title: "δ", Min: 0.003, Max: 1, Log: true}}
		f.Marks = []viz.Mark{
			viz.Through(viz.Boxes, viz.Shade, "burn-in", viz.Point{0, f.Y.Min}, viz.Point{burnIn, f.Y.Max}),
			line("", pen(hues[0], 1.5), counting(1, shown), chain.Delta[:shown]),
		}
		f.Note = fmt.Sprintf("δ ends at %s. After that the acceptance rate is %s.", rounded(chain.Delta[burnIn]), percent(stat.Mean(chain.Alpha[burnIn:], nil)))
		return pictureOf(f)
	},
}

// DirectionESS has the ESS along each of a model's directions, from draws of w or x. One that hardly moved has 1.
func DirectionESS(m *model.Model, chain engine.Segment, burnIn int) (ess []float64) {
	byElement := chain.Draws.RowRange(burnIn, len(chain.F)).Transposed()
	for k := range m.Gamma {
		series := byElement.Row(k)
		if !m.KeepsW() {
			series = make([]float64, len(series))
			for i := range m.N() {
				for draw, x := range byElement.Row(i) {
					series[draw] += m.Row(i)[k] * x
				}
			}
		}
		if ess = append(ess, ESS(series)); math.IsNaN(ess[k]) {
			ess[k] = 1
		}
	}
	return ess
}
