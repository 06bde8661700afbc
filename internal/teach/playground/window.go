package playground

import (
	"math"
	"net/url"

	"gradlab/internal/num"
	"gradlab/internal/viz"
)

// window is what a plot shows.
func (g *Ground) window() viz.Window {
	s := g.settings
	zoom, w := math.Pow(10, s.number(Zoom)), viz.Window{Shape: s.number(shape)}
	widen := viz.Point{max(1, w.Shape), max(1, 1/w.Shape)}
	if g.target == nil {
		const reach = 3.2 // prior standard deviations, before any zoom
		w.Half, w.Centre = widen.Times(reach*s.likelihood().PriorSD/zoom), g.truth.Mean.Times(max(0, 1-1/zoom))
	} else {
		w.Centre, w.Half = g.target.frame(widen)
		w.Half = w.Half.Times(math.Pow(10, settings(url.Values{}).number(Zoom)) / zoom)
	}
	for axis, c := range Centre {
		if s.text(c) != "" {
			w.Centre[axis] = s.number(c)
		}
	}
	return w
}

// frame holds the bulk of the mass, with room for the histograms on the left and below. The axes have one scale, unless that would leave only a sliver.
func (t *target) frame(widen viz.Point) (centre, half viz.Point) {
	const room, shift, mostUnequal = 1.25, 0.13, 4
	bulk := t.High.Minus(t.Low).Times(room / 2)
	unit := viz.Point{bulk[0] / widen[0], bulk[1] / widen[1]}
	if max(bulk[0], bulk[1]) < mostUnequal*min(bulk[0], bulk[1]) {
		unit = viz.Point{1, 1}.Times(max(unit[0], unit[1]))
	}
	return t.Low.Plus(t.High).Times(0.5).Minus(unit.Times(shift)), viz.Point{unit[0] * widen[0], unit[1] * widen[1]}
}

// caveats say what a window does not show of the target, and what is not known of it.
func (t *target) caveats(w viz.Window) []string {
	const worthSaying = 0.02
	if outside := 1 - t.Within(w.Centre.Minus(w.Half), w.Centre.Plus(w.Half)); t.Normalised() && outside > worthSaying {
		return append([]string{"About " + num.Percent(num.Float(math.Round(100*outside)/100)) + " of the target is outside the picture."}, t.Caveats...)
	}
	return t.Caveats
}
