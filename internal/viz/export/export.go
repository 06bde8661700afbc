// Package export draws figures as SVG, PDF and PNG files, in the light theme.
package export

import (
	"cmp"
	"errors"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"gradlab/internal/viz"
	"gradlab/internal/viz/export/lettering"
)

// MediaTypes lists the formats, by their file extension.
var MediaTypes = map[string]string{"svg": "image/svg+xml", "pdf": "application/pdf", "png": "image/png"}

// The page has the shape of a slide, and type that still reads at a column's width.
const (
	width, height           = 8 * vg.Inch, 4.5 * vg.Inch
	em            vg.Length = 11
	// unit is a line of width 1.
	unit vg.Length = 0.8
)

// Write draws a figure under a title, in one of MediaTypes.
func Write(w io.Writer, f viz.Figure, title, format string) error {
	return writeWith(lettering.System, w, f, title, format)
}

func writeWith(fonts *lettering.Library, w io.Writer, f viz.Figure, title, format string) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "pdf":
		canvas = pdf{vgpdf.New(width, height)}
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(240))}
	default:
		return errors.New("a figure is svg, pdf or png")
	}
	page, letters := draw.New(canvas), newTypesetter(fonts, f, title)
	page.FillPolygon(color.White, []vg.Point{page.Min, {X: page.Max.X}, page.Max, {Y: page.Max.Y}})
	page = draw.Crop(page, em/2, -em, em/2, -em/2)
	heading := letters.style(1.2*em, color.Black)
	for _, line := range wrap(title, heading.Width, page.Size().X) {
		page.FillText(heading, vg.Point{X: page.Min.X, Y: page.Max.Y - 0.8*em}, line)
		page.Max.Y -= 1.4 * em
	}
	page.Max.Y -= 0.9 * em
	footnote := func(text string, c color.Color) {
		if text == "" {
			return
		}
		style := letters.style(0.8*em, c)
		for _, line := range slices.Backward(wrap(text, style.Width, page.Size().X)) {
			page.FillText(style, vg.Point{X: page.Min.X, Y: page.Min.Y + em/2}, line)
			page.Min.Y += em
		}
		page.Min.Y += em / 2
	}
	footnote(letters.missingNotice(), warning)
	footnote(strings.TrimSpace(cmp.Or(f.Empty, f.Note)), grey)
	if f.Empty == "" {
		drawFigure(page, f, letters)
	}
	_, err := canvas.WriteTo(w)
	return err
}

// wrap breaks text at spaces, and within a word that is wider than a line. The plot needs the page more than a very
// long text does, so that is cut short.
func wrap(text string, widthOf func(string) vg.Length, room vg.Length) (lines []string) {
	const mostLines = 4
	for word := range strings.FieldsSeq(text) {
		pieces, space := []string{word}, " "
		if widthOf(word) > room {
			pieces = strings.Split(word, "")
		}
		for _, piece := range pieces {
			switch last := len(lines) - 1; {
			case last >= 0 && widthOf(lines[last]+space+piece) <= room:
				lines[last] += space + piece
			case len(lines) == mostLines:
				lines[last] += " …"
				return lines
			default:
				lines = append(lines, piece)
			}
			space = ""
		}
	}
	return lines
}

func (t typesetter) inLines(text string, size, room vg.Length) string {
	return strings.Join(wrap(text, t.style(size, grey).Width, room), "\n")
}

var grey, warning = color.Gray{0x55}, color.NRGBA{0x99, 0x33, 0, 0xff}

func drawFigure(page draw.Canvas, f viz.Figure, letters typesetter) {
	p, layers := plot.New(), marks{f.Marks, f.X, f.Y, letters}
	if !f.X.Hidden {
		grid := plotter.NewGrid()
		grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xee}, color.Gray{0xee}
		p.Add(grid)
	}
	p.Add(layers)
	p.BackgroundColor = nil
	page.Max.X -= layers.marginWidth()
	const otherAxis = 8 * em // about what that takes of the page
	if ticks := slices.Clone(f.X.Ticks); ticks != nil {
		for i, tick := range ticks {
			ticks[i].Label = letters.inLines(tick.Label, 0.9*em, max((page.Size().X-otherAxis)/vg.Length(len(ticks))-em/2, 3*em))
		}
		f.X.Ticks = ticks
	}
	setAxis(&p.X, f.X, 7, page.Size().X-2*otherAxis, letters)
	setAxis(&p.Y, f.Y, 6, page.Size().Y-otherAxis/2, letters)

	area := p.DataCanvas(page).Size()
	if f.Aspect > 0 {
		spare := area.X - area.Y*vg.Length(f.Aspect)
		page = draw.Crop(page, max(spare, 0)/2, -max(spare, 0)/2, max(-spare, 0)/vg.Length(2*f.Aspect), min(spare, 0)/vg.Length(2*f.Aspect))
	}
	p.Draw(page)
}

// along gives gonum a linear axis even for logarithms. On its own log scale it looks for the title at the arithmetic
// mean of the ends, and squeezes the plot to make room for it there.
func along(a viz.Axis, value float64) float64 {
	if a.Log {
		return math.Log10(value)
	}
	return value
}

// setAxis gives an axis about room ticks, and a title in lines of a length.
func setAxis(to *plot.Axis, a viz.Axis, room int, length vg.Length, letters typesetter) {
	to.Min, to.Max, to.Padding = along(a, a.Min), along(a, a.Max), 0
	to.Label.Text = letters.inLines(a.Title, em, length)
	to.Label.TextStyle.Font, to.Label.TextStyle.Handler = letters.style(em, grey).Font, letters
	to.Tick.Label.Font, to.Tick.Label.Handler = letters.style(0.9*em, grey).Font, letters
	to.Color, to.Tick.Color, to.Tick.Length, to.Label.Padding = grey, grey, 3, em/3
	ticks := a.Ticks
	switch {
	case a.Hidden:
		to.Width, to.Tick.Length, ticks = 0, 0, nil
	case a.Log:
		ticks = viz.LogTicks(a, room)
	case ticks == nil:
		ticks = viz.RoundTicks(a, room, 0)
	}
	var marker plot.ConstantTicks
	for _, tick := range ticks {
		if tick.At >= a.Min && tick.At <= a.Max {
			marker = append(marker, plot.Tick{Value: along(a, tick.At), Label: tick.Label})
		}
	}
	to.Tick.Marker = marker
}
