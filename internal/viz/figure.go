// Package viz turns the record of a run into figures, one file for each plot.
// A figure is plain data, which the browser draws live.
package viz

import (
	"encoding/base64"
	"encoding/binary"
	"math"
)

// Figure is one plot's axes and marks, in the order of drawing.
type Figure struct {
	X     Axis   `json:"x"`
	Y     Axis   `json:"y"`
	Marks []Mark `json:"marks"`
	// Note is a computed caption, and Alt describes the figure for those who cannot see it.
	Note string `json:"note"`
	Alt  string `json:"alt"`
	// Empty says why there is nothing to draw.
	Empty string `json:"empty,omitempty"`
	// Aspect, if set, is the width of the plotting area over its height.
	Aspect float64 `json:"aspect,omitempty"`
}

func empty(reason string) Figure { return Figure{Empty: reason, Alt: reason} }

const (
	notStarted  = "The chains have not moved yet."
	noneReached = "No sampler of this plot has reached these iterations."
)

func (f *Figure) add(marks ...Mark) { f.Marks = append(f.Marks, marks...) }

// Axis has its own ticks unless Ticks lists them. A hidden one is not drawn.
type Axis struct {
	Title  string  `json:"title"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
	Log    bool    `json:"log,omitempty"`
	Ticks  []Tick  `json:"ticks,omitempty"`
	Whole  bool    `json:"whole,omitempty"`
	Hidden bool    `json:"hidden,omitempty"`
	// TickSets, which dates have, go from coarse to fine. The finest that there is room for is drawn.
	TickSets [][]Tick `json:"tick_sets,omitempty"`
}

// Tick is a labelled place on an axis.
type Tick struct {
	At    float64 `json:"at"`
	Label string  `json:"label"`
}

// Kind is what a mark draws.
type Kind string

// The kinds of mark. NaN leaves a gap in any of them.
const (
	Line   Kind = "line"   // through (X, Y)
	Points Kind = "points" // at (X, Y), scaled by Z if given
	Band   Kind = "band"   // between Y and Z, and at least as thick as a line of its width
	Boxes  Kind = "boxes"  // a filled rectangle for each two corners in (X, Y)
	Rug    Kind = "rug"    // ticks along the bottom at X
	Text   Kind = "text"   // Label, beside the point (X, Y) on the side that Anchor names, and no taller than Z if given
	Heat   Kind = "heat"   // Z from 0 to 1, in rows from the bottom, over the rectangle with corners (X, Y)
)

// Mark is one layer of a figure.
type Mark struct {
	Kind Kind `json:"kind"`
	Style
	X Values `json:"x"`
	Y Values `json:"y"`
	Z Values `json:"z,omitempty"`
	// Label names the mark in a legend. Tag names it in the right margin instead, level with its last Y.
	Label string `json:"label,omitempty"`
	Tag   string `json:"tag,omitempty"`
	// Anchor is a compass point: the text lies to that side.
	Anchor string `json:"anchor,omitempty"`

	// Links has an address for each of the Points, which a click opens.
	Links []string `json:"links,omitempty"`

	// For Heat: its width in cells, its colours from 0 to 1, and its colour bar, if it has one.
	Columns int      `json:"columns,omitempty"`
	Ramp    []string `json:"ramp,omitempty"`
	Bar     []Tick   `json:"bar,omitempty"`
	Smooth  bool     `json:"smooth,omitempty"`
}

// Values travel as base64 of little-endian floats, after a letter for their size: f for float32, d for float64.
type Values []float64

// MarshalText uses float32 unless that would blur the values' spread.
func (v Values) MarshalText() ([]byte, error) {
	span := spanOf(v)
	size := max(-span.low, span.high)
	double := size > 1e30 || (span.low > 0 && span.low < 1e-30) || (span.high > span.low && span.high-span.low < 1e-3*size)
	packed, prefix := make([]byte, 0, 8*len(v)), []byte("f")
	for _, value := range v {
		if double {
			packed, prefix[0] = binary.LittleEndian.AppendUint64(packed, math.Float64bits(value)), 'd'
		} else {
			packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(value)))
		}
	}
	return base64.StdEncoding.AppendEncode(prefix, packed), nil
}

func mapped(values []float64, f func(float64) float64) Values {
	result := make(Values, len(values))
	for i, v := range values {
		result[i] = f(v)
	}
	return result
}

// level is a horizontal line across an axis.
func level(x Axis, y float64, style Style) Mark {
	return Mark{Kind: Line, Style: style, X: Values{x.Min, x.Max}, Y: Values{y, y}}
}

func text(x, y float64, label, anchor string, colour Colour) Mark {
	return Mark{Kind: Text, Style: Style{Colour: colour}, X: Values{x}, Y: Values{y}, Label: label, Anchor: anchor}
}
