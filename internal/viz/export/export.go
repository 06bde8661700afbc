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
	page.FillText(letters.style(1.2*em, color.Black), vg.Point{X: page.Min.X, Y: page.Max.Y - 0.8*em}, title)
	page.Max.Y -= 2.3 * em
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

// wrap breaks a note at spaces. The plot needs the page more than a very long note does, so that is cut short.
func wrap(text string, widthOf func(string) vg.Length, room vg.Length) (lines []string) {
	const mostLines = 4
	for word := range strings.FieldsSeq(text) {
		switch last := len(lines) - 1; {
		case last >= 0 && widthOf(lines[last]+" "+word) <= room:
			lines[last] += " " + word
		case len(lines) == mostLines:
			lines[last] += " …"
			return lines
		default:
			lines = append(lines, word)
		}
	}
	return lines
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
	setAxis(&p.X, f.X, 7, letters)
	setAxis(&p.Y, f.Y, 6, letters)

	page.Max.X -= layers.marginWidth()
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

func setAxis(to *plot.Axis, a viz.Axis, room int, letters typesetter) {
	to.Min, to.Max, to.Padding, to.Label.Text = along(a, a.Min), along(a, a.Max), 0, a.Title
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
