package viz

import (
	"fmt"
	"math"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/predict"
)

// finalDraws counts them once every sampler has been analysed, and is 0 until then.
func (b *Board) finalDraws() (draws int64) {
	for _, s := range b.counted() {
		if f := s.Final(); f == nil || !f.Over() {
			return 0
		}
		draws += 1 + int64(s.Kept())
	}
	return draws
}

// answer completes a plot of what the model says of a user's table. It is built from the sampler that files come from.
func answer(p Plot, applies func(*plan.Plan) bool, build func(*Board, *analysis.Sampler, View) (Figure, error)) Plot {
	p.Section, p.Late = Answers, true
	p.Applies = func(of *plan.Plan) bool { return datasets.IsOwn(of.Data.Name) && applies(of) }
	p.Build = func(b *Board, v View) Figure {
		if b.finalDraws() == 0 {
			return empty("This comes once the run has finished.")
		}
		s := b.Find(b.Judge(judge.Seconds).Source().Label)
		f, err := build(b, s, v)
		if err != nil {
			return empty("This cannot be drawn: " + err.Error() + ".")
		}
		if standing := s.Standing(); standing.Doubt != judge.NoDoubt {
			f.Note = fmt.Sprintf("%s has %s. %s", s.Label, standing.Doubt, f.Note)
		}
		return f
	}
	return p
}

// answerStyle is the same whichever sampler the draws are from, since these plots are about the model.
var answerStyle = Style{Colour: classColours[0], Width: 2}

// intervalRows draws a dot with its interval on a row for each label, from the top.
func intervalRows(title string, labels []string, intervals []predict.Interval) Figure {
	reach, dots, bars := spanOf([]float64{0}), Mark{Kind: Points, Style: answerStyle.Solid(4.5, 0)}, Mark{Kind: Line, Style: answerStyle.Solid(3, 0.5)}
	f := Figure{Y: Axis{Min: -0.6, Max: float64(len(labels)) - 0.4}}
	for k, interval := range intervals {
		y := float64(len(labels) - 1 - k)
		reach.include(interval.Mean, interval.Lower, interval.Upper)
		f.Y.Ticks = append(f.Y.Ticks, Tick{y, shortened(labels[k])})
		dots.X, dots.Y = append(dots.X, interval.Mean), append(dots.Y, y)
		bars.X, bars.Y = append(bars.X, interval.Lower, interval.Upper, math.NaN()), append(bars.Y, y, y, math.NaN())
	}
	f.X = reach.axis(title, 0.04)
	f.add(Mark{Kind: Line, Style: Guide, X: Values{0, 0}, Y: Values{f.Y.Min, f.Y.Max}}, bars, dots)
	return f
}
