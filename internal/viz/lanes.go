package viz

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/record"
)

// chainsDrawn is how many of a sampler's chains a trace shows.
const chainsDrawn = 4

// traceMargin is the share of a trace's range that is left clear above and below it.
const traceMargin = 0.04

// trace gives a chain's envelope within a window.
type trace func(s *analysis.Sampler, log *record.Log, w window) (*envelope, error)

var layoutControl = choice("layout", "Layout", "lanes", "chains apart", "overlaid", "whole range")

// traces draws a value against the iteration: each sampler in a lane of its own on a common scale, or overlaid.
func (b *Board) traces(v View, samplers []*analysis.Sampler, name string, read trace) Figure {
	return b.tracesOn(func(reach span) Axis { return reach.axis(name, traceMargin) }, v, samplers, name, read)
}

// tracesOn is traces with a choice of the axis that spans the values.
func (b *Board) tracesOn(axis func(span) Axis, v View, samplers []*analysis.Sampler, name string, read trace) Figure {
	if b.furthest() == 0 {
		return notBegun(b.Samplers...)
	}
	w, layout := b.window(v, b.furthest()), v.Get(layoutControl.Name)
	chains, reach, strays, err := readTraces(samplers, w, layout == "whole range", read)
	if err != nil {
		return empty("The draws cannot be read: " + err.Error())
	}
	var behind map[string]Mark
	if p := b.Previous; p != nil && p.hasTracesFor(b, w) {
		behind = p.traces
		reach.include(p.traceReach.low, p.traceReach.high)
	}

	f := Figure{X: w.axis(), Y: axis(reach)}
	f.Alt = fmt.Sprintf("%s against the iteration, from %s to %s, for %d samplers. It ranges from about %s.", name,
		num.Count(w.from), num.Count(w.to), len(samplers), f.Y.inWords())
	f.Note = chainsLeftOut(samplers)
	if layout == "lanes" || layout == "chains apart" {
		scales := map[string]Axis{}
		for label, own := range strays {
			scales[label] = axis(own)
			f.Alt += fmt.Sprintf(" %s has its own scale, from %s.", label, scales[label].inWords())
		}
		b.inLanes(&f, samplers, chains, behind, scales, layout == "chains apart")
		return f
	}
	b.shadeBurnIn(&f, samplers)
	f.Note = sentences(f.Note, drawless(slices.DeleteFunc(slices.Clone(samplers), func(s *analysis.Sampler) bool { return !hasSentNothing(s) })))
	for i, s := range samplers {
		if own, found := strays[s.Label]; found {
			f.Note = strings.TrimSpace(fmt.Sprintf("%s %s is off the scale: it ranges from %s.", f.Note, s.Label, axis(own).inWords()))
		}
		for c, chain := range chains[i] {
			chain.Style = b.Styles[s.Label]
			chain.Width, chain.Alpha = 1.2, 0.85
			if chain.Kind == Band {
				chain.Alpha = 0.6 / math.Sqrt(float64(len(chains[i])))
			}
			if c == 0 {
				chain.Label = s.Label
			}
			f.add(visible(chain))
		}
	}
	return f
}

// chainsLeftOut is the note for a trace that does not show them all.
func chainsLeftOut(samplers []*analysis.Sampler) string {
	var counts []int
	for _, s := range samplers {
		counts = append(counts, len(s.Chains))
	}
	switch most := slices.Max(counts); {
	case most <= chainsDrawn:
		return ""
	case slices.Min(counts) == most:
		return fmt.Sprintf("The first %d of %d chains.", chainsDrawn, most)
	}
	return fmt.Sprintf("At most the first %d chains of each.", chainsDrawn)
}

// visible makes a dot of a line that has one point.
func visible(m Mark) Mark {
	if len(m.X) == 1 {
		m.Kind, m.Style = Points, m.Solid(2.5, m.Alpha)
	}
	return m
}

// readTraces returns a mark for each chain that is drawn, and the values that an axis should span.
// A faulty script or another program may run off so far that it would flatten the others. strays then has its values, by label.
func readTraces(samplers []*analysis.Sampler, w window, wholeRange bool, read trace) (chains [][]Mark, reach span, strays map[string]span, err error) {
	chains, reach, strays = make([][]Mark, len(samplers)), spanOf(), map[string]span{}
	for i, s := range samplers {
		own := spanOf()
		for _, log := range s.Chains[:min(len(s.Chains), chainsDrawn)] {
			e, err := read(s, log, w)
			if err != nil {
				return nil, reach, nil, err
			}
			chains[i] = append(chains[i], e.mark())
			// The climb from the start would flatten everything after it.
			skipped := 0
			if !wholeRange && w.from == 0 {
				settled, _ := slices.BinarySearch(e.iterations, float64(s.BurnIn))
				skipped = min(settled, len(e.low)/3)
			}
			own.include(e.low[skipped:]...)
			own.include(e.high[skipped:]...)
		}
		switch {
		case own.low > own.high:
		case (isFaulty(s) || s.IsOutside()) && !wholeRange:
			strays[s.Label] = own
		default:
			reach.include(own.low, own.high)
		}
	}
	sound, room := reach, 2*(reach.high-reach.low)
	maps.DeleteFunc(strays, func(_ string, own span) bool {
		fits := !(room > 0) || (own.low >= sound.low-room && own.high <= sound.high+room)
		if fits {
			reach.include(own.low, own.high)
		}
		return fits
	})
	return chains, reach, strays, nil
}

// shadeBurnIn shades each distinct burn-in, so the shade is darkest where every sampler is still in it.
func (b *Board) shadeBurnIn(f *Figure, samplers []*analysis.Sampler) {
	ends := map[int]bool{}
	for _, s := range samplers {
		if !ends[s.BurnIn] && len(ends) < 3 {
			ends[s.BurnIn] = true
			f.add(Mark{Kind: Boxes, Style: Shade, X: Values{0, float64(s.BurnIn)}, Y: Values{f.Y.Min, f.Y.Max}})
		}
	}
}

// inLanes stacks the samplers from the top down, each chain in a tint of its own. If apart, the chains are stacked
// within their lane too. Lines are solid, since a pattern would read as noise. behind has the previous race's traces, by label,
// and scales has those of the lanes that do not share the figure's.
func (b *Board) inLanes(f *Figure, samplers []*analysis.Sampler, chains [][]Mark, behind map[string]Mark, scales map[string]Axis, apart bool) {
	const gap = 0.06
	shared, count := f.Y, len(slices.MaxFunc(chains, func(a, b []Mark) int { return len(a) - len(b) }))
	f.Y = Axis{Title: shared.Title, Min: 0, Max: float64(len(samplers))}
	mostTicks, strips := max(1, min(4, 9/len(samplers))), 1
	if apart && count > 1 {
		strips, f.Y.Ticks = count, []Tick{{-1, ""}}
	}
	if strips > 1 || len(RoundTicks(shared, mostTicks, 0.1)) <= 1 {
		f.Y.Title = fmt.Sprintf("%s, %s in each lane", shared.Title, shared.inWords())
	}
	for i, s := range samplers {
		bottom, style := float64(len(samplers)-1-i), b.Styles[s.Label]
		scale, isOwn := scales[s.Label]
		if !isOwn {
			scale = shared
		}
		placeIn := func(strip int) func(float64) float64 {
			return func(value float64) float64 {
				share := min(max((value-scale.Min)/(scale.Max-scale.Min), 0), 1)
				return bottom + gap + (1-2*gap)*(float64(strips-1-strip)+share)/float64(strips)
			}
		}
		f.add(Mark{Kind: Boxes, Style: Shade, X: Values{0, float64(s.BurnIn)}, Y: Values{bottom + gap/2, bottom + 1 - gap/2}})
		draw := func(chain Mark, style Style, strip int) {
			chain = clipped(chain, scale)
			chain.Style, chain.Y = style, mapped(chain.Y, placeIn(strip))
			if chain.Kind == Band {
				chain.Z = mapped(chain.Z, placeIn(strip))
			}
			f.add(visible(chain))
		}
		if previous, found := behind[s.Label]; found {
			draw(previous, style.Solid(1, 0.22), 0)
		}
		for c, chain := range chains[i] {
			draw(chain, chainStyle(style.Colour, c, count), c%strips)
		}
		f.add(Mark{Kind: Text, Style: style, X: Values{f.X.Max}, Y: Values{bottom + 0.5}, Tag: shortenedTo(18, s.Label)})
		if isOwn {
			f.add(text(f.X.Max, bottom, "own scale", "nw", Ink))
		}
		if hasSentNothing(s) {
			lack := "no draws came"
			if s.Awaited() {
				lack = "waiting for its draws"
			}
			f.add(text(f.X.Min, bottom+0.5, lack, "e", Muted))
			f.Alt += " " + drawless(samplers[i:i+1])
			continue
		}
		if strips == 1 {
			for _, tick := range RoundTicks(scale, mostTicks, 0.1) {
				f.Y.Ticks = append(f.Y.Ticks, Tick{placeIn(0)(tick.At), tick.Label})
			}
		}
	}
	for c := 0; c < count && count > 1; c++ {
		f.add(Mark{Kind: Line, Style: chainStyle(Muted, c, count), Label: fmt.Sprint("chain ", c+1)})
	}
}

// clipped blanks the stretches that stay off one end of an axis, which would otherwise run along its edge.
func clipped(m Mark, a Axis) Mark {
	low, high := m.Y, m.Y
	if m.Kind == Band {
		high = m.Z
	}
	m.Y = slices.Clone(low)
	for i := range low {
		from, to := max(0, i-1), min(len(low), i+2)
		if slices.Max(high[from:to]) < a.Min || slices.Min(low[from:to]) > a.Max {
			m.Y[i] = math.NaN()
		}
	}
	return m
}
