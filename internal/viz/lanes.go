package viz

import (
	"fmt"
	"math"
	"slices"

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
		return empty(notStarted)
	}
	w, layout := b.window(v, b.furthest()), v.Get(layoutControl.Name)
	chains, reach, err := readTraces(samplers, w, layout == "whole range", read)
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
	if b.Chains > chainsDrawn {
		f.Note = fmt.Sprintf("The first %d of %d chains.", chainsDrawn, b.Chains)
	}
	if layout == "lanes" || layout == "chains apart" {
		b.inLanes(&f, samplers, chains, behind, layout == "chains apart")
		return f
	}
	b.shadeBurnIn(&f, samplers)
	for i, s := range samplers {
		for c, chain := range chains[i] {
			chain.Style = b.Styles[s.Label]
			chain.Width, chain.Alpha = 1.2, 0.85
			if chain.Kind == Band {
				chain.Alpha = 0.6 / math.Sqrt(float64(len(chains[i])))
			}
			if c == 0 {
				chain.Label = s.Label
			}
			f.add(chain)
		}
	}
	return f
}

// readTraces returns a mark for each chain that is drawn, and the values that an axis should span.
func readTraces(samplers []*analysis.Sampler, w window, wholeRange bool, read trace) (chains [][]Mark, reach span, err error) {
	chains, reach = make([][]Mark, len(samplers)), spanOf()
	astray := spanOf()
	for i, s := range samplers {
		own := &reach
		if isFaulty(s) && !wholeRange {
			own = &astray
		}
		for _, log := range s.Chains[:min(len(s.Chains), chainsDrawn)] {
			e, err := read(s, log, w)
			if err != nil {
				return nil, reach, err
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
	}
	// A faulty script may run off to infinity, which would flatten the others too.
	if room := 5 * (reach.high - reach.low); room > 0 {
		astray = span{max(astray.low, reach.low-room), min(astray.high, reach.high+room)}
	}
	if astray.low <= astray.high {
		reach.include(astray.low, astray.high)
	}
	return chains, reach, nil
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
// within their lane too. Lines are solid, since a pattern would read as noise. behind has the previous race's traces, by label.
func (b *Board) inLanes(f *Figure, samplers []*analysis.Sampler, chains [][]Mark, behind map[string]Mark, apart bool) {
	const gap = 0.06
	scale, count := f.Y, len(chains[0])
	f.Y = Axis{Title: scale.Title, Min: 0, Max: float64(len(samplers))}
	ticks, strips := RoundTicks(scale, max(1, min(4, 9/len(samplers))), 0.1), 1
	if apart && count > 1 {
		ticks, strips, f.Y.Ticks = nil, count, []Tick{{-1, ""}}
	}
	if len(ticks) <= 1 {
		f.Y.Title = fmt.Sprintf("%s, %s in each lane", scale.Title, scale.inWords())
	}
	for i, s := range samplers {
		bottom, style := float64(len(samplers)-1-i), b.Styles[s.Label]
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
			f.add(chain)
		}
		if previous, found := behind[s.Label]; found {
			draw(previous, style.Solid(1, 0.22), 0)
		}
		for c, chain := range chains[i] {
			draw(chain, chainStyle(style.Colour, c, count), c%strips)
		}
		f.add(Mark{Kind: Text, Style: style, X: Values{f.X.Max}, Y: Values{bottom + 0.5}, Tag: shortenedTo(18, s.Label)})
		for _, tick := range ticks {
			f.Y.Ticks = append(f.Y.Ticks, Tick{placeIn(0)(tick.At), tick.Label})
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
