package viz

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gradlab/internal/engine/diag"
)

// Lane is one variable's values in a chain that is still being written.
type Lane struct {
	Number int
	// At takes the iterations from First to before End. Those before WarmUp are warm-up.
	First, WarmUp, End int
	At                 func(iteration int) float64
	// Divergent lists iterations, in order.
	Divergent []int
}

// GrowingTrace is a trace plot that reads only the iterations that it has not seen. The zero value is ready.
type GrowingTrace struct {
	lanes map[int]*drawnLane
}

// drawnLane has the iterations before next.
type drawnLane struct {
	warmUp, draws          envelope
	first, warmUpEnd, next int
	divergences            Values
}

// StyleOfChain goes by a chain's number, as the plots of chains that are still being written do.
func StyleOfChain(number int) Style { return styleOfChain((number - 1) % len(chainColours)) }

// Figure takes lanes whose earlier values are as they were at the last call. It holds until the next.
func (g *GrowingTrace) Figure(name string, lanes []Lane, apart int) Figure {
	lanes = slices.DeleteFunc(slices.Clone(lanes), func(l Lane) bool { return l.End == l.First })
	if len(lanes) == 0 {
		return empty("Waiting for the first draws.")
	}
	var numbers []int
	w := window{from: lanes[0].First}
	for _, l := range lanes {
		numbers, w.from, w.to = append(numbers, l.Number), min(w.from, l.First), max(w.to, l.End)
	}
	w.to = max(w.to, w.from+10)
	w.step = 1 << bits.Len(uint((w.to-w.from-1)/(2*columnsPerTrace)))
	places, note := placesShown(numbers, apart)

	f, reach, warmUp := Figure{X: w.axis(), Note: note}, spanOf(), 0
	divergences := Mark{Kind: Rug, Style: Style{Colour: Accent, Width: 1, Alpha: 0.9}, Label: "divergence"}
	for _, place := range places {
		l := lanes[place]
		drawn := g.extend(l, w.step)
		early, late := drawn.warmUp.mark(), drawn.draws.mark()
		late.Style, late.Label = StyleOfChain(l.Number).Solid(1.2, 0.85), fmt.Sprint("chain ", l.Number)
		if late.Kind == Band {
			late.Alpha = 1 / math.Sqrt(float64(len(places))+0.5)
		}
		early.Style = late.Style
		reach.include(slices.Concat(late.Y, late.Z)...)
		// The wild first values of warm-up would flatten the rest, so only its later half sets the scale.
		if l.End-l.WarmUp < diag.YoungDraws {
			reach.include(slices.Concat(early.Y[len(early.Y)/2:], early.Z[len(early.Z)/2:])...)
		}
		if early.X != nil {
			early.Alpha *= 0.5
			f.add(early)
			warmUp = max(warmUp, l.WarmUp)
		}
		if late.X == nil {
			f.Marks[len(f.Marks)-1].Label = late.Label
		} else {
			f.add(late)
		}
		divergences.X = append(divergences.X, drawn.divergences...)
	}
	name = fmt.Sprintf("%.40s", name)
	if f.Y = reach.axis(name, 0.04); reach.low > reach.high || math.IsInf(f.Y.Max-f.Y.Min, 0) {
		return empty("The draws are missing, infinite or too large to draw.")
	}
	if divergences.X != nil {
		f.Y.Min -= (f.Y.Max - f.Y.Min) / 25 // room for the ticks
		f.add(divergences)
	}
	if warmUp > 0 {
		shade := Mark{Kind: Boxes, Style: Shade, X: Values{f.X.Min, float64(warmUp)}, Y: Values{f.Y.Min, f.Y.Max}}
		f.Marks, f.Note = slices.Insert(f.Marks, 0, shade), f.Note+"Warm-up is shaded, and is not diagnosed."
	}
	f.Alt = fmt.Sprintf("%s against the iteration, up to %d, for each chain. It ranges from %s to %s.", name, w.to, number(reach.low), number(reach.high))
	return f
}

// extend begins again when the columns widen, which happens each time that the chains double in length.
func (g *GrowingTrace) extend(l Lane, step int) *drawnLane {
	d := g.lanes[l.Number]
	if d == nil || d.draws.step != step || d.first != l.First || d.next > l.End || d.warmUpEnd != min(l.WarmUp, d.next) {
		d = &drawnLane{first: l.First, next: l.First}
		d.warmUp.step, d.draws.step = step, step
		if g.lanes == nil {
			g.lanes = map[int]*drawnLane{}
		}
		g.lanes[l.Number] = d
	}
	seen, _ := slices.BinarySearch(l.Divergent, max(d.next, l.WarmUp))
	for _, t := range l.Divergent[seen:] {
		if column := float64(t/step*step + 1); d.divergences == nil || d.divergences[len(d.divergences)-1] != column {
			d.divergences = append(d.divergences, column)
		}
	}
	for ; d.next < l.End; d.next++ {
		value := l.At(d.next)
		if math.IsInf(value, 0) {
			value = math.NaN()
		}
		if d.next < l.WarmUp {
			d.warmUp.add(d.next, value)
		} else {
			d.draws.add(d.next, value)
		}
	}
	d.warmUpEnd = min(l.WarmUp, d.next)
	return d
}
