package demos

import (
	"fmt"

	"gradlab/internal/viz"
)

var capSpread = slider("spread", "The ratio is off by", 0.6, 0, 0.9)

// Cap shows why noise in a ratio can only lower the probability of acceptance.
var Cap = Demo{
	Name: "cap", Controls: []viz.Control{capSpread},
	Panels: []Panel{{"A noisy ratio, under the cap", "The ratio is too low half of the time, and too high by as much the other half. The ring is the average of the two outcomes."}},
	show: func(s settings) Picture {
		const ratio = 0.9
		capped := func(r float64) float64 { return min(1, r) }
		ends := []float64{ratio - s.number(capSpread), ratio + s.number(capSpread)}
		mean := (capped(ends[0]) + capped(ends[1])) / 2
		f := viz.Figure{X: viz.Axis{Title: "ratio r", Min: -0.05, Max: 2}, Y: viz.Axis{Title: "α", Min: -0.05, Max: 1.1}}
		noisy := viz.SamplerStyle("agrad-u", 0)
		f.Marks = []viz.Mark{
			graph("", inked, f.X, capped), line("", noisy, ends, mapped(ends, capped)), dots("noisy ratio", noisy.Solid(5, 0), ends, mapped(ends, capped)),
			viz.Through(viz.Points, viz.Style{Colour: noisy.Colour, Width: 6, Hollow: true}, "their average", viz.Point{ratio, mean}),
			viz.Through(viz.Points, pen(hues[0], 5), "exact ratio", viz.Point{ratio, ratio}),
		}
		f.Note = fmt.Sprintf("With the exact ratio α is %.2f. With the noisy one it averages %.2f.", ratio, mean)
		return pictureOf(f)
	},
}
