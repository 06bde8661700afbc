package export

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gradlab/internal/viz"
)

// marks draws a figure's marks, and their key in the right margin.
type marks struct {
	all     []viz.Mark
	x, y    viz.Axis
	letters typesetter
}

func parseColour(hex string, alpha float64) color.NRGBA {
	c := color.NRGBA{A: uint8(255 * cmp.Or(alpha, 1))}
	_, _ = fmt.Sscanf(hex, "#%02x%02x%02x", &c.R, &c.G, &c.B) // a mark without a colour is black
	return c
}

func lineStyle(m viz.Mark) draw.LineStyle {
	style := draw.LineStyle{Color: parseColour(m.Colour[0], m.Alpha), Width: unit * vg.Length(cmp.Or(m.Width, 1))}
	for _, length := range m.Dash {
		style.Dashes = append(style.Dashes, unit*vg.Length(length))
	}
	return style
}

func finite(p vg.Point) bool { return math.Abs(float64(p.X+p.Y)) < 1e9 }

func corners(a, b vg.Point) []vg.Point { return []vg.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}} }

func (ms marks) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	place := func(xs, ys []float64) []vg.Point {
		points := make([]vg.Point, len(ys))
		for i, y := range ys {
			points[i].X = vg.Length(math.NaN())
			if (!ms.x.Log || xs[i] > 0) && (!ms.y.Log || y > 0) {
				points[i] = vg.Point{X: toX(along(ms.x, xs[i])), Y: toY(along(ms.y, y))}
			}
		}
		return points
	}

	for _, m := range ms.all {
		points, style := place(m.X, m.Y), lineStyle(m)
		switch m.Kind {
		case viz.Line:
			for _, stretch := range stretches(points) {
				c.StrokeLines(style, c.ClipLinesXY(points[stretch[0]:stretch[1]])...)
			}
		case viz.Points:
			for i, point := range points {
				glyph := glyphStyle(m)
				if m.Z != nil {
					glyph.Radius *= vg.Length(m.Z[i])
				}
				c.DrawGlyph(glyph, point)
			}
		case viz.Band:
			drawBand(c, m, points, place(m.X, m.Z))
		case viz.Boxes:
			for pair := range slices.Chunk(points, 2) {
				c.FillPolygon(style.Color, c.ClipPolygonXY(corners(pair[0], pair[1])))
			}
		case viz.Rug:
			for _, x := range m.X {
				at := toX(along(ms.x, x))
				c.StrokeLine2(style, at, c.Min.Y, at, c.Min.Y+7*unit)
			}
		case viz.Text:
			ms.drawText(c, m, points[0])
		case viz.Heat:
			c.DrawImage(vg.Rectangle{Min: points[0], Max: points[1]}, heatImage(m.Z, m.Columns, m.Ramp, m.Smooth))
		}
	}
	ms.drawMargin(c, place)
}

// stretches returns where each run of two or more finite points begins and ends.
func stretches(points []vg.Point) (bounds [][2]int) {
	for from := 0; from < len(points); {
		to := from
		for to < len(points) && finite(points[to]) {
			to++
		}
		if to-from > 1 {
			bounds = append(bounds, [2]int{from, to})
		}
		from = to + 1
	}
	return bounds
}

func drawBand(c draw.Canvas, m viz.Mark, lower, upper []vg.Point) {
	pad := vg.Point{Y: unit * vg.Length(m.Width) / 2}
	for _, stretch := range stretches(lower) {
		var outline []vg.Point
		for _, p := range lower[stretch[0]:stretch[1]] {
			outline = append(outline, p.Sub(pad))
		}
		for _, p := range slices.Backward(upper[stretch[0]:stretch[1]]) {
			if finite(p) {
				outline = append(outline, p.Add(pad))
			}
		}
		c.FillPolygon(lineStyle(m).Color, c.ClipPolygonXY(outline))
	}
}

func glyphStyle(m viz.Mark) draw.GlyphStyle {
	return draw.GlyphStyle{Color: lineStyle(m).Color, Radius: unit * vg.Length(m.Width), Shape: dot{m.Hollow}}
}

// dot is a circle of four Bézier curves. gonum's own is an arc, which leaves specks in a PDF.
type dot struct{ hollow bool }

func (d dot) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, centre vg.Point) {
	const bulge = 0.5523
	var path vg.Path
	from := vg.Point{X: style.Radius}
	path.Move(centre.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		path.CubeTo(centre.Add(from).Add(to.Scale(bulge)), centre.Add(to).Add(from.Scale(bulge)), centre.Add(to))
		from = to
	}
	if !d.hollow {
		c.Fill(path)
		return
	}
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: unit})
	c.Stroke(path)
}

func (ms marks) drawText(c draw.Canvas, m viz.Mark, at vg.Point) {
	side := func(plus, minus string) vg.Length {
		return vg.Length(strings.Count(m.Anchor, plus) - strings.Count(m.Anchor, minus))
	}
	style := ms.letters.style(0.85*em, lineStyle(m).Color)
	style.XAlign = draw.XAlignment(side("e", "w")-1) / 2
	c.FillText(style, at.Add(vg.Point{X: side("e", "w") * 0.4 * em, Y: side("n", "s") * 0.7 * em}), m.Label)
}

// heatImage is enlarged here, since viewers blur a small image each in their own way.
func heatImage(levels []float64, columns int, ramp []string, smooth bool) image.Image {
	rows := len(levels) / columns
	small := image.NewNRGBA(image.Rect(0, 0, columns, rows))
	for i, level := range levels {
		if !math.IsNaN(level) {
			stop, share := math.Modf(min(max(level, 0), 0.999999) * float64(len(ramp)-1))
			from, to := parseColour(ramp[int(stop)], 1), parseColour(ramp[int(stop)+1], 1)
			mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a))) }
			small.SetNRGBA(i%columns, rows-1-i/columns, color.NRGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255})
		}
	}
	var scaler xdraw.Scaler = xdraw.NearestNeighbor
	if smooth {
		scaler = xdraw.BiLinear
	}
	large := image.NewNRGBA(image.Rect(0, 0, 12*columns, 12*rows))
	scaler.Scale(large, large.Rect, small, small.Rect, xdraw.Src, nil)
	return large
}
