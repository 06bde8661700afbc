package export

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gradlab/internal/viz"
)

const swatchWidth = 2.6 * em

func inLegend(m viz.Mark) bool {
	return m.Label != "" && m.Tag == "" && m.Kind != viz.Text && m.Kind != viz.Heat
}

func (ms marks) marginWidth() (widest vg.Length) {
	style := ms.letters.style(0.9*em, grey)
	for _, m := range ms.all {
		switch {
		case inLegend(m):
			widest = max(widest, em+swatchWidth+style.Width(m.Label))
		case m.Tag != "":
			widest = max(widest, em/2+style.Width(m.Tag))
		case m.Bar != nil:
			widest = max(widest, 6*em)
			for _, tick := range m.Bar {
				widest = max(widest, 2.4*em+style.Width(tick.Label))
			}
		}
	}
	return widest
}

// drawMargin writes tags level with their lines, a legend from the bottom up, and colour bars.
func (ms marks) drawMargin(c draw.Canvas, place func(xs, ys []float64) []vg.Point) {
	type tag struct {
		viz.Mark
		y vg.Length
	}
	var tags []tag
	left, bottom := c.Max.X+em/2, c.Min.Y+em/2
	for _, m := range slices.Backward(ms.all) {
		switch {
		case m.Tag != "":
			tags = append(tags, tag{m, min(place(m.X, m.Y)[len(m.Y)-1].Y, c.Max.Y)})
		case m.Bar != nil:
			ms.drawColourBar(c, m)
		case inLegend(m):
			style := lineStyle(m)
			style.Width = 2 * unit
			if m.Kind == viz.Band {
				style.Width = em / 2
			}
			if m.Kind == viz.Points {
				c.DrawGlyphNoClip(glyphStyle(m), vg.Point{X: left + swatchWidth/2, Y: bottom})
			} else {
				c.StrokeLine2(style, left, bottom, left+swatchWidth, bottom)
			}
			c.FillText(ms.letters.style(0.9*em, grey), vg.Point{X: left + swatchWidth + em/2, Y: bottom}, m.Label)
			bottom += 1.2 * em
		}
	}

	slices.SortFunc(tags, func(a, b tag) int { return cmp.Compare(b.y, a.y) })
	gap, above := min(1.05*em, c.Size().Y/vg.Length(len(tags)+1)), vg.Length(math.Inf(1))
	for i, t := range tags {
		above = max(min(t.y, above-gap), bottom+gap*vg.Length(len(tags)-1-i))
		c.FillText(ms.letters.style(0.9*em, parseColour(t.Colour[0], 1)), vg.Point{X: left, Y: above}, t.Tag)
	}
}

func (ms marks) drawColourBar(c draw.Canvas, m viz.Mark) {
	left := c.Max.X + em
	c.DrawImage(vg.Rectangle{Min: vg.Point{X: left, Y: c.Min.Y}, Max: vg.Point{X: left + em, Y: c.Max.Y}},
		heatImage(floats.Span(make([]float64, 64), 0, 1), 1, m.Ramp, true))
	for _, tick := range m.Bar {
		c.FillText(ms.letters.style(0.9*em, grey), vg.Point{X: left + 1.4*em, Y: c.Y(tick.At)}, tick.Label)
	}
}
