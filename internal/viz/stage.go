package viz

import (
	"math"
	"net/url"
	"slices"
	"strconv"

	"gradlab/internal/phrase"
)

// StagePlots are a run's, with no controls, with axes that keep still, and with the previous race behind them.
var StagePlots = []Plot{
	onStage(fitPlot, fitPlot.Title, stageFit),
	onStage(shrinkagePlot, shrinkagePlot.Title, stageShrinkage),
	onStage(tracePlot, "Traces", stageTrace),
	onStage(acfPlot, "Autocorrelation", stageACF),
}

func onStage(p Plot, title string, build func(*Board) Figure) Plot {
	return Plot{
		Name: p.Name, Title: title, Section: Overview, Help: p.Help + " Faint marks are the race before your last change.",
		Build: func(b *Board, _ View) Figure {
			f := build(b)
			if b.Previous != nil && f.Empty == "" {
				b.Previous.drawUnder(&f, p.Name, b)
			}
			return f
		},
	}
}

func (p Plot) withDefaults(b *Board) Figure { return p.Build(b, p.ViewOf(b.Plan, nil)) }

// stageFit adds each sampler's latest draw to a curve, which shows how far a step takes it.
func stageFit(b *Board) Figure {
	f := fitPlot.withDefaults(b)
	inputs := b.shownInputs()
	if f.Empty != "" || len(inputs) != 1 || b.Model.Fields > 1 || b.Data.Grid > 0 {
		return f
	}
	rows, input := b.rowsAlong(inputs[0])
	for _, s := range b.Samplers {
		if current := s.Current(); current != nil && s.Done() < s.Iterations() {
			f.add(Mark{Kind: Line, Style: b.Styles[s.Label].Solid(1.3, 0.9), X: pick(input, rows), Y: s.Fit().ResponseAt(current, rows)})
		}
	}
	return f
}

// stageShrinkage leaves out the smallest eigenvalues, where all curves are straight, so that the knee fills the plot.
func stageShrinkage(b *Board) Figure {
	const decadesBelowKnee = 2.5
	noise, all := 1/b.Model.Lambda, spanOf(b.Model.Gamma)
	shown := span{max(all.low, min(noise, all.high)/math.Pow(10, decadesBelowKnee)), all.high}
	shown.low = min(shown.low, shown.high/100)
	posterior := shrinkageView{noise: noise}.posterior
	heights := span{posterior(shown.low) / 10, min(15*posterior(shown.high), 2*shown.high)}
	for _, s := range b.Samplers {
		for _, point := range s.Options.Points { // so that none is out of reach
			if a := shown.logAxis("", 0.02); point[0] < a.Min || point[0] > a.Max {
				shown.include(point[0])
			}
			heights.include(min(point[0], point[1]))
		}
	}
	f := shrinkageOver(shown, b, shrinkagePlot.ViewOf(b.Plan, nil), new(heights.logAxis("variance", 0)))
	var below []string
	for _, m := range f.Marks {
		if m.Tag != "" && slices.Max(m.Y) < f.Y.Min {
			below = append(below, m.Tag+" = "+number(slices.Max(m.Y)))
		}
	}
	if below != nil {
		f.Note = "Below the plot: " + phrase.And(below) + ". " + f.Note
	}
	return f
}

// stageWindow is the whole race, once that would show anything.
func (b *Board) stageWindow() View {
	to := 0
	for _, s := range b.Samplers {
		to = max(to, s.Iterations())
	}
	for _, early := range []int{to / 40, 20} {
		if b.furthest() <= early {
			to = min(to, early)
		}
	}
	return tracePlot.ViewOf(b.Plan, url.Values{"to": {strconv.Itoa(to)}})
}

func stageTrace(b *Board) Figure { return tracePlot.Build(b, b.stageWindow()) }

func stageACF(b *Board) Figure {
	f := acfPlot.withDefaults(b)
	if f.Empty == "" {
		power := math.Pow(10, math.Floor(math.Log10(f.X.Max)))
		for _, round := range []float64{10, 5, 2, 1} {
			if f.X.Max >= round*power {
				f.X.Max = round * power
				break
			}
		}
		f.Y.Title = "autocorrelation"
	}
	return f
}
