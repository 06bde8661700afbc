package viz

import (
	"math"
	"slices"
)

// Truth is a distribution of two dimensions, exactly.
type Truth struct {
	// Names are the coordinates'.
	Names [2]string
	// Prior is at one standard deviation. A target that is given as a density has none.
	Prior *Ellipse
	// Contours go from the highest down.
	Contours  []Contour
	Marginals [2]Density
	Mean      Point
}

// Contour is some closed loops that do not cross. Each has the higher ground on its left.
type Contour [][]Point

// Density is known at some places, in order. It is empty if it is not known at all.
type Density struct{ At, Height []float64 }

// ground is the colour of a target, which no sampler has.
var ground = Colour{"#47658f", "#8fb0e0"}

func (t Truth) drawDensity(f *Figure, w Window) {
	if t.Prior == nil {
		t.drawRelief(f, w)
		return
	}
	for k, names := range [][2]string{{"prior", "posterior"}, {}} {
		f.add(Through(Line, Style{Colour: Muted, Width: 1, Dash: []float64{4, 4}}, names[0], t.Prior.Arc(float64(k+1), 0, 2*math.Pi)...),
			Through(Line, Style{Colour: Ink, Width: 1.3, Alpha: 0.75}, names[1], t.Contours[k][0]...))
	}
}

// drawRelief lays a tint within each contour, so that the ground darkens as it rises.
func (t Truth) drawRelief(f *Figure, w Window) {
	for k, contour := range t.Contours {
		var loops [][]Point
		var outline []Point
		for _, loop := range contour {
			loop = w.simplified(w.nearby(loop))
			loops, outline = append(loops, loop), append(append(outline, loop...), gap)
		}
		line := Through(Line, Style{Colour: ground, Width: 0.9, Alpha: 0.8 - 0.1*float64(k)}, "", outline...)
		if k == 0 {
			line.Label = "target"
		}
		f.add(filled(Style{Colour: ground, Alpha: 0.085}, loops...), line)
	}
}

// filled is the area within closed loops. They are joined into one outline, by bridges that are crossed both ways, so
// that a loop which runs backwards is a hole.
func filled(style Style, loops ...[]Point) Mark {
	var outline []Point
	for _, loop := range loops {
		outline = append(append(outline, loop...), loops[0][0])
	}
	area := Through(Band, style, "", outline...)
	if len(outline) > 0 {
		area.Z = slices.Repeat(Values{outline[0][1]}, len(outline))
	}
	return area
}
