package viz

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/phrase"
	"gradlab/internal/script/exactness"
)

// DriftTitle and DriftHelp go with the figure of Drift.
const (
	DriftTitle = "The sampler's draws against the exact density"
	DriftHelp  = "Many short chains each start at an exact draw from the posterior of their own small simulated data set. The bars show one " +
		"quantity where the chains end, and the line shows its exact density. A right sampler's bars follow the line, give or take a little " +
		"noise. Bars that are shifted, wider or narrower belong to a sampler of some other distribution."
)

// Drift draws what the check of a sampler saw, whether or not it found a fault.
func Drift(r exactness.Result) Figure {
	d := r.Drift
	if len(d.Draws) == 0 {
		return empty("There are no draws to compare, since the sampler could not be checked.")
	}
	colour := blue
	if r.Wrong() {
		colour = vermilion
	}
	f := Figure{X: driftSpan(d).axis(d.Quantity, 0.03)}
	bars, outside := histogram(d.Draws, f.X)
	bars.Style, bars.Label = Style{Colour: colour, Alpha: 0.55}, "the sampler's draws"
	f.add(bars, Mark{Kind: Line, Style: Style{Colour: Ink, Width: 2}, X: d.Grid, Y: d.Density, Label: "exact"})
	// Chains that all end in one place are a spike, which would flatten the line.
	peak := slices.Max(d.Density)
	f.Y = Axis{Title: "density", Max: 1.08 * min(max(peak, spanOf(bars.Y).high), 5*peak)}

	finding := "Nothing drifts beyond chance."
	if r.Wrong() {
		finding = fmt.Sprintf("The draws of %s are %s.", d.Quantity, d.Direction)
		if largestGap(d) < 0.05 {
			finding += " The drift is too slight to see here, and shows only in the check's far larger sample."
		}
	}
	f.Note = fmt.Sprintf("%s These are %s after %s, on data with %s.", finding, phrase.Counted(len(d.Draws), "chain"), phrase.Counted(d.Steps, "step"), d.Data)
	if outside >= 0.02 {
		f.Note += fmt.Sprintf(" %.0f%% of them are off the scale.", 100*outside)
	}
	f.Alt = fmt.Sprintf("A histogram of %s, with its exact density. %s", d.Quantity, finding)
	return f
}

// largestGap is that between the draws' distribution function and the exact one.
func largestGap(d exactness.Drift) (gap float64) {
	sorted, width, exact := slices.Sorted(slices.Values(d.Draws)), d.Grid[1]-d.Grid[0], 0.0
	for i, x := range d.Grid {
		exact += d.Density[i] * width
		below, _ := slices.BinarySearch(sorted, x+width/2)
		gap = max(gap, math.Abs(float64(below)/float64(len(sorted))-exact))
	}
	return gap
}

// driftSpan covers the exact density, and the bulk of the draws unless they are so far off that it would be a sliver.
func driftSpan(d exactness.Drift) span {
	exact, visible := spanOf(), 0.005*slices.Max(d.Density)
	for i, height := range d.Density {
		if height > visible {
			exact.include(d.Grid[i])
		}
	}
	reach, both := 1.5*(exact.high-exact.low), exact
	near := slices.DeleteFunc(slices.Clone(d.Draws), func(v float64) bool { return !(v > exact.low-reach && v < exact.high+reach) })
	if len(near) > len(d.Draws)/10 {
		slices.Sort(near)
		both.include(stat.Quantile(0.02, stat.Empirical, near, nil), stat.Quantile(0.98, stat.Empirical, near, nil))
	}
	return both
}

// histogram returns bars on the scale of a density, and the share of the values that lie outside the axis.
func histogram(values []float64, x Axis) (bars Mark, outside float64) {
	const gap = 0.05
	counts := make([]float64, min(30, max(8, int(math.Sqrt(float64(len(values)))))))
	width, each := (x.Max-x.Min)/float64(len(counts)), 1/float64(len(values))
	for _, v := range values {
		if place := (v - x.Min) / width; place >= 0 && place < float64(len(counts)) {
			counts[int(place)]++
		} else {
			outside += each
		}
	}
	bars.Kind = Boxes
	for i, count := range counts {
		if left := x.Min + float64(i)*width; count > 0 {
			bars.X, bars.Y = append(bars.X, left+gap*width, left+(1-gap)*width), append(bars.Y, 0, count*each/width)
		}
	}
	return bars, outside
}
