package viz

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
)

const boxHelp = "Each box spans the middle half of a sampler's draws, its bar is their median, and its whiskers reach 2.5% and 97.5%. "

func thetaBox(h model.Hyperparameter) Plot {
	p := Plot{
		Name: h.Plot + "-boxes", Title: "Box plots of " + h.Symbol, Section: Hyperparameters, Controls: thetaControls,
		Help:  boxHelp + "Among samplers of one posterior, a narrow or displaced box belongs to a chain that has not explored it.",
		Build: func(b *Board, v View) Figure { return b.boxesBySampler(v, h) },
	}
	if h.Input != "" {
		p.Title += ", by input"
		p.Help = boxHelp + "The shorter an input's lengthscale, the faster x changes along it. An input with a long one hardly matters."
		p.Build = func(b *Board, v View) Figure { return b.boxesByInput(v, h) }
	}
	p.Help += " The table under the ranking has the " + h.Setting + " itself."
	return p
}

// boxes gathers box plots, and the range of their whiskers.
type boxes struct {
	Figure
	reach   span
	medians []string
}

// addBox draws one of a sampler's columns at a height, if it has any draws.
func (f *boxes) addBox(s *analysis.Sampler, column int, name string, style Style, at, halfHeight float64) {
	sorted := slices.Sorted(slices.Values(thetaSample(s, column, 20000)))
	if sorted == nil {
		return
	}
	q := mapped([]float64{0.025, 0.25, 0.5, 0.75, 0.975}, func(p float64) float64 { return stat.Quantile(p, stat.Empirical, sorted, nil) })
	f.add(Mark{Kind: Line, Style: style.Solid(1.5, 0), X: Values{q[0], q[4]}, Y: Values{at, at}},
		Mark{Kind: Boxes, Style: style.Solid(0, 0.45), X: Values{q[1], q[3]}, Y: Values{at - halfHeight, at + halfHeight}},
		Mark{Kind: Line, Style: style.Solid(3, 0), X: Values{q[2], q[2]}, Y: Values{at - halfHeight, at + halfHeight}})
	f.reach.include(q...)
	f.medians = append(f.medians, name+" "+number(q[2]))
}

func (f *boxes) finish(symbol string, learners []*analysis.Sampler) Figure {
	if f.medians == nil {
		return empty(notStarted)
	}
	f.X, f.Note = f.reach.axis(symbol, 0.06), strings.TrimSpace(f.Note+" "+burnInNote(learners))
	f.Alt = fmt.Sprintf("Box plots of %s. Medians: %s.", symbol, strings.Join(f.medians, ", "))
	return f.Figure
}

func newBoxes(title string, rows int) *boxes {
	return &boxes{Figure: Figure{Y: Axis{Title: title, Min: -0.6, Max: float64(rows) - 0.4}}, reach: spanOf()}
}

func (b *Board) boxesBySampler(v View, h model.Hyperparameter) Figure {
	learners := b.tracing(h.Name)
	f := newBoxes("sampler", len(learners))
	for i, s := range learners {
		at := float64(len(learners) - 1 - i)
		f.Y.Ticks = append(f.Y.Ticks, Tick{at, s.Label})
		f.addBox(s, b.column(s, h.Name, v), s.Label, b.Styles[s.Label], at, 0.27)
	}
	return f.finish(h.Symbol, learners)
}

// boxesByInput has a row for each input, which the samplers share. Of many inputs it keeps those that matter most.
func (b *Board) boxesByInput(v View, h model.Hyperparameter) Figure {
	const mostRows = 16
	learners, names := b.tracing(h.Name), inputsOf(b.Plan)
	shown := b.shortestLengthscales(learners, h, v, mostRows)
	f, share := newBoxes("input", len(shown)), 0.8/float64(len(learners))
	if len(shown) < len(names) {
		f.Note = fmt.Sprintf("The %d shortest of %d lengthscales.", len(shown), len(names))
	}
	for row, input := range shown {
		at := float64(len(shown) - 1 - row)
		f.Y.Ticks = append(f.Y.Ticks, Tick{at, shortened(names[input])})
		for i, s := range learners {
			f.addBox(s, b.columns(s, h.Name, v)[input], s.Label+" at "+names[input], b.Styles[s.Label], at+0.4-share*(float64(i)+0.5), 0.4*share)
		}
	}
	for _, s := range learners {
		f.add(Mark{Kind: Line, Style: b.Styles[s.Label].Solid(3, 0), Label: s.Label})
	}
	return f.finish(h.Symbol, learners)
}

// shortestLengthscales picks inputs by their mean over the samplers, and returns them in the data's order.
func (b *Board) shortestLengthscales(learners []*analysis.Sampler, h model.Hyperparameter, v View, count int) []int {
	totals := make([]float64, len(inputsOf(b.Plan)))
	for _, s := range learners {
		for input, column := range b.columns(s, h.Name, v) {
			if sample := thetaSample(s, column, 200); sample != nil {
				totals[input] += stat.Mean(sample, nil)
			}
		}
	}
	inputs := make([]int, len(totals))
	floats.ArgsortStable(totals, inputs)
	return slices.Sorted(slices.Values(inputs[:min(count, len(inputs))]))
}
