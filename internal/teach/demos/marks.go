package demos

import (
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/viz"
)

// hues tell apart the draws or chains of one plot.
var hues = []viz.Colour{
	viz.SamplerStyle("mgrad", 0).Colour, viz.SamplerStyle("pcn", 0).Colour, viz.SamplerStyle("agrad-z", 0).Colour, viz.SamplerStyle("ellipt", 0).Colour,
}

var (
	inked  = viz.Style{Colour: viz.Ink, Width: 1.6}
	dashed = viz.Style{Colour: viz.Muted, Width: 1.2, Dash: []float64{4, 4}}
)

func pen(colour viz.Colour, width float64) viz.Style { return viz.Style{Colour: colour, Width: width} }

func line(label string, style viz.Style, x, y []float64) viz.Mark {
	return viz.Mark{Kind: viz.Line, Style: style, Label: label, X: x, Y: y}
}

func dots(label string, style viz.Style, x, y []float64) viz.Mark {
	return viz.Mark{Kind: viz.Points, Style: style, Label: label, X: x, Y: y}
}

func mapped(values []float64, f func(float64) float64) []float64 {
	result := make([]float64, len(values))
	for i, v := range values {
		result[i] = f(v)
	}
	return result
}

// along has evenly spaced places on an axis.
func along(a viz.Axis) []float64 {
	places := make([]float64, 241)
	if a.Log {
		return floats.LogSpan(places, a.Min, a.Max)
	}
	return floats.Span(places, a.Min, a.Max)
}

// graph draws a function across an axis.
func graph(label string, style viz.Style, a viz.Axis, f func(float64) float64) viz.Mark {
	return line(label, style, along(a), mapped(along(a), f))
}

func upright(label string, style viz.Style, x, low, high float64) viz.Mark {
	return line(label, style, []float64{x, x}, []float64{low, high})
}

// counting is first, first + 1, and so on.
func counting(first, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = float64(first + i)
	}
	return values
}

// bars stands on zero, and divides an axis evenly among the heights.
func bars(label string, colour viz.Colour, a viz.Axis, heights []float64) viz.Mark {
	m, width := viz.Mark{Kind: viz.Boxes, Style: viz.Style{Colour: colour, Alpha: 0.5}, Label: label}, (a.Max-a.Min)/float64(len(heights))
	for i, height := range heights {
		m.X, m.Y = append(m.X, a.Min+(float64(i)+0.04)*width, a.Min+(float64(i)+0.96)*width), append(m.Y, 0, height)
	}
	return m
}

// binned counts the values in equal parts of an axis.
func binned(values []float64, a viz.Axis, bins int) []float64 {
	counts := make([]float64, bins)
	for _, v := range values {
		if v >= a.Min && v < a.Max {
			counts[int(float64(bins)*(v-a.Min)/(a.Max-a.Min))]++
		}
	}
	return counts
}
