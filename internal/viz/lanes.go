package viz

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
)

const (
	// A plot against the iteration has at most about this many points for each chain, and draws this many chains
	// of each sampler, so that its size does not depend on the run's.
	pointsPerTrace = 512
	chainsDrawn    = 4
)

// window is the iterations [from, to) that a plot shows, and the step between its points.
type window struct{ from, to, step int }

func (b *Board) window(v View, all int) window {
	const shortest = 10
	from, to := int(v.number("from")), int(v.number("to"))
	if to <= from {
		to = all
	}
	to = max(to, from+shortest)
	// A power of two keeps the points where they were as the run grows.
	return window{from, to, 1 << bits.Len(uint((to-from-1)/pointsPerTrace))}
}

func (w window) axis() Axis {
	return Axis{Title: "iteration", Min: float64(w.from), Max: float64(w.to), Whole: true}
}

// sample evaluates value at the window's points among the first done iterations.
func (w window) sample(done int, value func(t int) float64) (iterations, values []float64) {
	for t := (w.from + w.step - 1) / w.step * w.step; t < min(w.to, done); t += w.step {
		iterations, values = append(iterations, float64(t+1)), append(values, value(t))
	}
	return iterations, values
}

// trace gives a chain's points within a window.
type trace func(log *summary.Log, w window) (iterations, values []float64, err error)

var layoutControl = choice("layout", "Layout", "lanes", "overlaid", "whole range")

// traces draws a value against the iteration: each sampler in a lane of its own on a common scale, or overlaid.
func (b *Board) traces(v View, samplers []*summary.Sampler, name string, read trace) Figure {
	if b.furthest() == 0 {
		return empty(notStarted)
	}
	w, layout := b.window(v, b.furthest()), v.Get(layoutControl.Name)
	lines, reach := make([][]Mark, len(samplers)), spanOf()
	for i, s := range samplers {
		for _, log := range s.Chains[:min(len(s.Chains), chainsDrawn)] {
			iterations, values, err := read(log, w)
			if err != nil {
				return empty("The draws cannot be read: " + err.Error())
			}
			lines[i] = append(lines[i], Mark{Kind: Line, X: iterations, Y: values})
			// The climb from the start would flatten everything after it.
			if layout != "whole range" && w.from == 0 {
				settled, _ := slices.BinarySearch(iterations, float64(s.BurnIn))
				values = values[min(settled, len(values)/3):]
			}
			reach.include(values...)
		}
	}

	f := Figure{X: w.axis(), Y: reach.axis(name, 0.04)}
	f.Alt = fmt.Sprintf("%s against the iteration, from %s to %s, for %d samplers. It ranges from about %s to %s.", name,
		summary.Count(w.from), summary.Count(w.to), len(samplers), number(f.Y.Min), number(f.Y.Max))
	if b.Chains > chainsDrawn {
		f.Note = fmt.Sprintf("The first %d of %d chains.", chainsDrawn, b.Chains)
	}
	if layout == "lanes" {
		b.inLanes(&f, samplers, lines)
		return f
	}
	b.shadeBurnIn(&f, samplers)
	for i, s := range samplers {
		for c, line := range lines[i] {
			line.Style = b.Styles[s.Label]
			line.Width, line.Alpha = 1.2, 0.85
			if c == 0 {
				line.Label = s.Label
			}
			f.add(line)
		}
	}
	return f
}

// shadeBurnIn shades each distinct burn-in, so the shade is darkest where every sampler is still in it.
func (b *Board) shadeBurnIn(f *Figure, samplers []*summary.Sampler) {
	ends := map[int]bool{}
	for _, s := range samplers {
		if !ends[s.BurnIn] && len(ends) < 3 {
			ends[s.BurnIn] = true
			f.add(Mark{Kind: Boxes, Style: shade, X: Values{0, float64(s.BurnIn)}, Y: Values{f.Y.Min, f.Y.Max}})
		}
	}
}

// inLanes stacks the samplers from the top down. Lines there are solid, since a pattern would read as noise.
func (b *Board) inLanes(f *Figure, samplers []*summary.Sampler, lines [][]Mark) {
	const gap = 0.06
	scale := f.Y
	f.Y = Axis{Title: scale.Title, Min: 0, Max: float64(len(samplers))}
	ticks := RoundTicks(scale, max(1, min(4, 9/len(samplers))), 0.1)
	if len(ticks) == 1 {
		f.Y.Title = fmt.Sprintf("%s, %s to %s in each lane", scale.Title, number(scale.Min), number(scale.Max))
	}
	for i, s := range samplers {
		bottom, style := float64(len(samplers)-1-i), b.Styles[s.Label]
		place := func(value float64) float64 {
			return bottom + gap + (1-2*gap)*min(max((value-scale.Min)/(scale.Max-scale.Min), 0), 1)
		}
		f.add(Mark{Kind: Boxes, Style: shade, X: Values{0, float64(s.BurnIn)}, Y: Values{bottom + gap/2, bottom + 1 - gap/2}})
		for _, line := range lines[i] {
			line.Style, line.Y = style.solid(1.1, 1/math.Sqrt(float64(len(lines[i])))), mapped(clipped(line.Y, scale), place)
			f.add(line)
		}
		f.add(Mark{Kind: Text, Style: style, X: Values{f.X.Max}, Y: Values{bottom + 0.5}, Tag: s.Label})
		for _, tick := range ticks {
			f.Y.Ticks = append(f.Y.Ticks, Tick{place(tick.At), tick.Label})
		}
	}
}

func number(v float64) string { return summary.Format(engine.Number(v)) }

// clipped blanks the stretches that stay off one end of an axis, which would otherwise run along its edge.
func clipped(values []float64, a Axis) []float64 {
	result := slices.Clone(values)
	for i := range values {
		if near := spanOf(values[max(0, i-1):min(len(values), i+2)]); near.high < a.Min || near.low > a.Max {
			result[i] = math.NaN()
		}
	}
	return result
}
