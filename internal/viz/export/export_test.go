package export

import (
	"bytes"
	"compress/zlib"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"gradlab/internal/testkit"
	"gradlab/internal/viz"
)

// ink is where each pure colour lies in a file, with y upwards.
type ink map[color.NRGBA][]vg.Point

var red, green, blue, magenta, black = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 255, 0, 255}, color.NRGBA{0, 0, 255, 255}, color.NRGBA{255, 0, 255, 255}, color.NRGBA{0, 0, 0, 255}

func (i ink) bounds(t *testing.T, c color.NRGBA) (r vg.Rectangle) {
	t.Helper()
	if len(i[c]) == 0 {
		t.Fatalf("nothing is drawn in %v", c)
	}
	r.Min, r.Max = i[c][0], i[c][0]
	for _, p := range i[c] {
		r.Min, r.Max = vg.Point{X: min(r.Min.X, p.X), Y: min(r.Min.Y, p.Y)}, vg.Point{X: max(r.Max.X, p.X), Y: max(r.Max.Y, p.Y)}
	}
	return r
}

var numeral = regexp.MustCompile(`-?[\d.]+(e-?\d+)?`)

func numbers(text string) (values []float64) {
	for _, word := range numeral.FindAllString(text, -1) {
		v, _ := strconv.ParseFloat(word, 64)
		values = append(values, v)
	}
	return values
}

func (i ink) add(c color.NRGBA, coordinates string, upwards float64) {
	for pair := range slices.Chunk(numbers(coordinates), 2) {
		i[c] = append(i[c], vg.Point{X: vg.Length(pair[0]), Y: vg.Length(upwards * pair[1])})
	}
}

var readers = map[string]func(*testing.T, []byte) ink{"png": readPNG, "svg": readSVG, "pdf": readPDF}

func readPNG(t *testing.T, file []byte) ink {
	picture, found := testkit.Must(png.Decode(bytes.NewReader(file)))(t), ink{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA); slices.Contains([]color.NRGBA{red, green, blue, magenta, black}, c) {
				found[c] = append(found[c], vg.Point{X: vg.Length(x), Y: vg.Length(-y)})
			}
		}
	}
	return found
}

func readSVG(t *testing.T, file []byte) ink {
	var svg struct {
		Paths []struct {
			D     string `xml:"d,attr"`
			Style string `xml:"style,attr"`
		} `xml:"g>path"`
	}
	testkit.Must(0, xml.Unmarshal(file, &svg))(t)
	found := ink{}
	for _, path := range svg.Paths {
		found.add(parseColour(strings.ToLower(regexp.MustCompile(`#\w{6}`).FindString(path.Style)), 1), path.D, 1)
	}
	return found
}

// readPDF follows the page's operators for colours and paths.
func readPDF(t *testing.T, file []byte) ink {
	_, stream, _ := bytes.Cut(file, []byte("stream\n"))
	page := testkit.Must(io.ReadAll(testkit.Must(zlib.NewReader(bytes.NewReader(stream)))(t)))(t)
	found, current, upwards := ink{}, black, 1.0
	for line := range strings.Lines(string(page)) {
		words, v := strings.Fields(line), numbers(line)
		switch strings.Join(words[max(0, len(words)-1):], "") {
		case "rg", "RG":
			current = color.NRGBA{uint8(255 * v[0]), uint8(255 * v[1]), uint8(255 * v[2]), 255}
		case "g", "G":
			current = color.NRGBA{uint8(255 * v[0]), uint8(255 * v[0]), uint8(255 * v[0]), 255}
		case "m", "l", "c":
			found.add(current, line, upwards)
		case "cm":
			upwards = math.Copysign(1, upwards*v[3])
		}
	}
	return found
}

func mark(kind viz.Kind, hex string, x, y viz.Values) viz.Mark {
	return viz.Mark{Kind: kind, Style: viz.Style{Colour: viz.Colour{hex, "#777777"}, Width: 2}, X: x, Y: y}
}

func drawn(t *testing.T, f viz.Figure, title, format string) ink {
	var file bytes.Buffer
	testkit.Must(0, Write(&file, f, title, format))(t)
	return readers[format](t, file.Bytes())
}

func TestEveryFormatPutsEachMarkWhereItsAxesSay(t *testing.T) {
	nan := math.NaN()
	band := mark(viz.Band, "#ff00ff", viz.Values{1000, 5000}, viz.Values{1, 1})
	band.Z, band.Width = viz.Values{2, 3}, 0
	f := viz.Figure{
		X: viz.Axis{Title: "a long title under a logarithmic axis", Min: 1, Max: 1e4, Log: true}, Y: viz.Axis{Title: "y", Min: 0, Max: 10},
		Marks: []viz.Mark{
			mark(viz.Boxes, "#ff0000", viz.Values{1, 1e4}, viz.Values{0, 10}), // the whole plotting area
			mark(viz.Points, "#00ff00", viz.Values{10, nan, -1}, viz.Values{8, 5, 5}),
			mark(viz.Line, "#0000ff", viz.Values{100, 1000, nan, 2}, viz.Values{5, 7, nan, 1}),
			band,
		},
	}
	// Each mark's bounds, as shares of the plotting area: left, bottom, right, top.
	want := map[color.NRGBA][]float64{green: {0.25, 0.8, 0.25, 0.8}, blue: {0.5, 0.5, 0.75, 0.7}, magenta: {0.75, 0.1, math.Log10(5000) / 4, 0.3}}
	for format := range MediaTypes {
		found := drawn(t, f, "A title", format)
		area := found.bounds(t, red)
		for c, shares := range want {
			r, size := found.bounds(t, c), area.Size()
			low, high := r.Min.Sub(area.Min), r.Max.Sub(area.Min)
			got := []float64{float64(low.X / size.X), float64(low.Y / size.Y), float64(high.X / size.X), float64(high.Y / size.Y)}
			if !testkit.Near(floats.Distance(got, shares, math.Inf(1)), 0.0, 0.01) {
				t.Errorf("%s: the mark in %v spans %.3f, want %.3f", format, c, got, shares)
			}
		}
		if words := found.bounds(t, black); words.Max.Y <= area.Max.Y || words.Min.Y >= area.Min.Y || words.Min.X >= area.Min.X || area.Size().X < 0.85*words.Size().X {
			t.Errorf("%s: words span %v, which should be just around the plotting area %v", format, words, area)
		}
	}
}

func TestEveryFormatWritesTheTitleEvenOfAnEmptyFigure(t *testing.T) {
	for format := range MediaTypes {
		width := func(title string) vg.Length {
			return drawn(t, viz.Figure{Empty: "Nothing yet."}, title, format).bounds(t, black).Size().X
		}
		if ratio := width("δγθ δγθ δγθ δγθ") / width("δγθ δγθ"); !testkit.Near(ratio, 2.1, 0.1) {
			t.Errorf("%s: a title twice as long is %.2f times as wide", format, ratio)
		}
	}
}

func TestALongNoteIsWrappedAndAVeryLongOneCut(t *testing.T) {
	letters := func(text string) vg.Length { return vg.Length(len(text)) }
	for text, want := range map[string]string{"ab cd e": "ab cd|e", "abcdefg h": "abcde|fg h", "aaaa bbbb cccc dddd eeee": "aaaa|bbbb|cccc|dddd …"} {
		if got := strings.Join(wrap(text, letters, 5), "|"); got != want {
			t.Errorf("%q became %q", text, got)
		}
	}
}
