package export

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gradlab/internal/viz"
	"gradlab/internal/viz/export/lettering"
)

// lineMetrics gives gonum the height of a line, which is the built-in font's whatever the letters.
var lineMetrics = sync.OnceValue(func() text.Plain {
	face, err := opentype.Parse(dejavusanscondensed.TTF)
	if err != nil {
		panic(err)
	}
	return text.Plain{Fonts: font.NewCache(font.Collection{{Font: font.Font{Typeface: "DejaVu"}, Face: face}})}
})

// typesetter draws one figure's text as shapes. The file then looks the same without its fonts, and gonum's PDF
// writer, which knows only Windows-1252, can show any letter.
type typesetter struct {
	text.Plain
	*lettering.Setter
}

func newTypesetter(fonts *lettering.Library, f viz.Figure, title string) typesetter {
	texts := []string{title, f.Note, f.Empty, f.X.Title, f.Y.Title}
	for _, m := range f.Marks {
		texts = append(texts, m.Label, m.Tag)
	}
	for _, tick := range slices.Concat(f.X.Ticks, f.Y.Ticks) {
		texts = append(texts, tick.Label)
	}
	return typesetter{lineMetrics(), fonts.SetterFor(texts...)}
}

func (t typesetter) style(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "DejaVu", Size: size}, Handler: t, YAlign: draw.YCenter}
}

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	extents := t.Extents(f)
	return t.Set(line).Width * f.Size, extents.Ascent, extents.Descent
}

func (t typesetter) Draw(c vg.Canvas, words string, style text.Style, at vg.Point) {
	lines, size := t.Lines(words), style.Font.Size
	baseline := style.Height(words)*vg.Length(style.YAlign) - t.Extents(style.Font).Ascent + vg.Length(len(lines))*size
	var path vg.Path
	for _, line := range lines {
		set := t.Set(line)
		path = append(path, set.Path(vg.Point{X: vg.Length(style.XAlign) * set.Width * size, Y: baseline}, size)...)
		baseline -= size
	}
	if len(path) > 0 {
		c.SetColor(style.Color)
		c.Fill(turned(path, style.Rotation, at))
	}
}

// turned rotates a path about the origin, and then moves the origin to a point.
func turned(path vg.Path, angle float64, to vg.Point) vg.Path {
	sin, cos := math.Sincos(angle)
	place := func(p vg.Point) vg.Point {
		return to.Add(p.Scale(vg.Length(cos))).Add(vg.Point{X: -p.Y, Y: p.X}.Scale(vg.Length(sin)))
	}
	for i := range path {
		path[i].Pos = place(path[i].Pos)
		for k, control := range path[i].Control {
			path[i].Control[k] = place(control)
		}
	}
	return path
}

// missingNotice explains a figure's boxes, if it has any.
func (t typesetter) missingNotice() string {
	const mostNamed = 3
	if len(t.Missing) == 0 {
		return ""
	}
	var scripts []string
	for _, name := range slices.Sorted(maps.Keys(unicode.Scripts)) {
		inScript := func(letter rune) bool { return unicode.Is(unicode.Scripts[name], letter) }
		if name != "Common" && name != "Inherited" && len(scripts) < mostNamed && slices.ContainsFunc(t.Missing, inScript) {
			scripts = append(scripts, strings.ReplaceAll(name, "_", " "))
		}
	}
	kinds := cmp.Or(strings.Join(scripts, ", "), "symbols")
	return "No font was found for the boxed characters (" + kinds + "). Install one, such as Noto, and restart gradlab."
}
