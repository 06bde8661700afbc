package lettering

import (
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// Line is text of size 1, whose baseline begins at the origin.
type Line struct {
	Width  vg.Length
	glyphs []placedGlyph
}

type placedGlyph struct {
	font.GlyphOutline
	at vg.Point
	// unit is the length of one of its font's units.
	unit vg.Length
}

func inEms(length fixed.Int26_6) vg.Length { return vg.Length(length) / vg.Length(fixed.I(unitsInEm)) }

func outlineOf(letters []rune, runs []shaping.Output) (line Line) {
	for _, run := range runs {
		for _, glyph := range run.Glyphs {
			outline, _ := run.Face.GlyphDataOutline(glyph.GlyphID)
			if glyph.GlyphID == 0 && unicode.IsSpace(letters[glyph.TextIndex()]) { // no box for a space that the font lacks
				outline.Segments = nil
			}
			at := vg.Point{X: line.Width + inEms(glyph.XOffset), Y: inEms(glyph.YOffset)}
			line.glyphs = append(line.glyphs, placedGlyph{outline, at, 1 / vg.Length(run.Face.Upem())})
			line.Width += inEms(glyph.Advance)
		}
	}
	return line
}

// Path is the shape to fill for the line at this place and size.
func (l Line) Path(origin vg.Point, size vg.Length) (path vg.Path) {
	for _, glyph := range l.glyphs {
		place := func(p opentype.SegmentPoint) vg.Point {
			return origin.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)}.Scale(glyph.unit).Add(glyph.at).Scale(size))
		}
		var pen vg.Point
		for _, s := range glyph.Segments {
			points := s.ArgsSlice()
			end := place(points[len(points)-1])
			switch s.Op {
			case opentype.SegmentOpMoveTo:
				path.Move(end)
			case opentype.SegmentOpLineTo:
				path.Line(end)
			case opentype.SegmentOpQuadTo:
				// As a cubic, which SVG, PDF and PNG draw alike.
				control := place(points[0]).Scale(2)
				path.CubeTo(pen.Add(control).Scale(1.0/3), end.Add(control).Scale(1.0/3), end)
			case opentype.SegmentOpCubeTo:
				path.CubeTo(place(points[0]), place(points[1]), end)
			}
			pen = end
		}
	}
	return path
}
