package viz

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
)

const furthestOff = "the furthest off"

var overControl = choice("over", "Over", "where it departs", "x", "v")

var departurePlot = Plot{
	Name: "departure", Title: "Departure from the reference", Section: Agreement,
	Help: "An outside entry's means and standard deviations against the reference's: the closed form, or else a long run of split-hmc. " +
		"A dot is one component of x, or one element of v, which is x along an eigenvector of the prior. Chance allows anything within " +
		"the grey band, and a ringed dot is beyond it. The sds are also tested together, so dots that all lie a little to one side can " +
		"count too: the dashed line is their root mean square. An error in the first elements of v points to a step that is not " +
		"corrected, and one that grows along v to another kernel.",
	Applies: func(p *plan.Plan) bool { return p.Spec.HasOutside() },
	Controls: func(p *plan.Plan) []Control {
		options := []string{furthestOff}
		for _, e := range p.Entries {
			if e.IsOutside() {
				options = append(options, e.Label)
			}
		}
		if len(options) == 2 {
			return []Control{overControl}
		}
		return []Control{choice("entry", "Entry", options...), overControl}
	},
	Build: func(b *Board, v View) Figure {
		s := b.Find(v.Get("entry"))
		if s == nil {
			s = b.furthestOff()
		}
		return departure(s, v.Get(overControl.Name), b.Styles[s.Label])
	},
}

// furthestOff prefers an outside entry that disagrees, and then the one that goes furthest for its band.
func (b *Board) furthestOff() (furthest *analysis.Sampler) {
	most := math.Inf(-1)
	for _, s := range b.Counted().Samplers {
		if !s.IsOutside() {
			continue
		}
		off := -1.0
		if d := s.Departure(); d != nil {
			if off = min(max(mostBands(d.X), mostBands(d.V)), 1e6); d.Disagrees() {
				off += 2e6
			}
		}
		if off > most {
			furthest, most = s, off
		}
	}
	return furthest
}

// mostBands is the largest difference, in bands.
func mostBands(p judge.Profile) float64 {
	reach := spanOf([]float64{0})
	for i := range p.Mean {
		reach.include(math.Abs(p.Mean[i])/p.MeanBand[i], math.Abs(p.LogSD[i])/p.LogSDBand[i])
	}
	return reach.high
}

func departure(s *analysis.Sampler, over string, style Style) Figure {
	d := s.Departure()
	switch {
	case s.Failure() != "":
		return empty(s.Label + ": " + s.Failure() + ".")
	case d == nil:
		return empty(s.Label + " will be checked against the reference once all its draws have come.")
	case len(d.X.Mean) == 0:
		return empty(s.Label + ": " + d.Message + ".")
	}
	p, title := d.X, "component of x"
	if over == "v" || (over != "x" && mostBands(d.X) <= 1 && mostBands(d.V) > 1) {
		p, title = d.V, "element of v"
	}
	last := 1
	for i, mean := range p.Mean {
		if !math.IsNaN(mean) {
			last = i + 1
		}
	}
	f := Figure{X: span{0.5, float64(last) + 0.5}.axis(title, 0.01), Y: Axis{Title: shortenedTo(20, s.Label) + " against the reference", Min: -1.15, Max: 3.75}}
	f.X.Whole = true
	means := departureLane{title: "difference in the means", centre: 2.4, values: p.Mean[:last], bands: p.MeanBand[:last]}
	sds := departureLane{title: "ratio of the sds", ratios: true, values: p.LogSD[:last], bands: p.LogSDBand[:last]}
	f.Alt = fmt.Sprintf("%s against the reference, for each %s. Beyond what chance allows: %s and %s.",
		s.Label, title, phrase.Counted(means.draw(&f, style), "mean"), phrase.Counted(sds.draw(&f, style), "sd"))
	f.Note = s.Label + ": " + d.Message + "."
	if d.Agrees == nil || !*d.Agrees {
		f.Note += " It was held to " + d.Reference + "."
	}
	f.Alt += " " + f.Note
	return f
}

// departureLane draws differences from 1 below its centre to 1 above.
type departureLane struct {
	title         string
	centre        float64
	values, bands []float64
	// ratios says that the values are logarithms of ratios.
	ratios bool
}

// draw returns how many of the values are beyond their bands.
func (l departureLane) draw(f *Figure, style Style) (beyond int) {
	const mostDots = 1500
	reach := spanOf(l.values)
	half := 1.08 * max(-reach.low, reach.high, 0.02)
	if widths := slices.DeleteFunc(slices.Clone(l.bands), math.IsNaN); len(widths) > 0 {
		half = max(half, 1.3*judge.Median(widths))
	}
	at := func(value float64) float64 { return l.centre + min(max(value/half, -1), 1) }

	band := Mark{Kind: Band, Style: Style{Colour: Muted, Alpha: 0.2}}
	dots, rings := Mark{Kind: Points, Style: style.Solid(2, 0)}, Mark{Kind: Points, Style: Style{Colour: Ink, Width: 3.6, Hollow: true}}
	inBands := func(i int) float64 { return math.Abs(l.values[i]) / l.bands[i] }
	for from, step := 0, 1+len(l.values)/mostDots; from < len(l.values); from += step {
		i := from // of neighbours that share a dot, the furthest out
		for k := from; k < min(from+step, len(l.values)); k++ {
			if inBands(k) > inBands(i) || math.IsNaN(l.values[i]) {
				i = k
			}
			if inBands(k) > 1 {
				beyond++
			}
		}
		if math.IsNaN(l.values[i]) {
			continue
		}
		x, y := float64(i+1), at(l.values[i])
		low, high := at(-l.bands[i]), at(l.bands[i])
		band.X = append(band.X, x-0.5, x+0.5)
		band.Y, band.Z = append(band.Y, low, low), append(band.Z, high, high)
		dots.X, dots.Y = append(dots.X, x), append(dots.Y, y)
		if inBands(i) > 1 {
			rings.X, rings.Y = append(rings.X, x), append(rings.Y, y)
		}
	}
	if l.ratios {
		band.Label, rings.Label = "what chance allows", "beyond it"
	}
	f.add(band, level(f.X, l.centre, Guide), rings, dots, text(f.X.Min, l.centre+1.17, " "+l.title, "e", Ink))
	l.addTicks(f, half, at)
	if l.ratios {
		l.addOverall(f, at)
	}
	return beyond
}

// addTicks has one at no difference, and a round one on each side.
func (l departureLane) addTicks(f *Figure, half float64, at func(float64) float64) {
	roundDown := func(v float64) float64 {
		unit := math.Pow(10, math.Floor(math.Log10(v)))
		return math.Floor(v/unit) * unit
	}
	if !l.ratios {
		step := roundDown(0.95 * half)
		size := phrase.Number(1, step) + " sd"
		f.Y.Ticks = append(f.Y.Ticks, Tick{at(-step), "−" + size}, Tick{at(0), "0"}, Tick{at(step), "+" + size})
		return
	}
	ratio := 1 + roundDown(math.Expm1(0.95*half))
	size := phrase.Number(3, ratio)
	f.Y.Ticks = append(f.Y.Ticks, Tick{at(-math.Log(ratio)), "÷ " + size}, Tick{at(0), "1"}, Tick{at(math.Log(ratio)), "× " + size})
}

func (l departureLane) addOverall(f *Figure, at func(float64) float64) {
	squares, count := 0.0, 0.0
	for _, v := range l.values {
		if !math.IsNaN(v) {
			squares, count = squares+math.Exp(2*v), count+1
		}
	}
	overall := math.Sqrt(squares / count)
	line := level(f.X, at(math.Log(overall)), Style{Colour: Ink, Width: 1.5, Dash: []float64{6, 4}})
	line.Label = "on the whole, × " + num.Format(num.Float(overall))
	f.add(line)
}
