package viz

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine/diag"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// draws has one coordinate of every position after the start.
func (s Scene) draws(axis int) (values []float64) {
	for _, point := range s.Path[1:] {
		values = append(values, point[axis])
	}
	return values
}

// drawMarginals stands a histogram on the bottom and one on the left edge, each under the exact density.
func (s Scene) drawMarginals(f *Figure, w Window, style Style) {
	const bins, peakHeight, tallest = 48, 0.26, 1.5
	for axis, truth := range s.Marginals {
		if truth.At == nil {
			continue
		}
		low, draws := truth.At[0], s.draws(axis)
		width, counts := (truth.At[len(truth.At)-1]-low)/bins, [bins]float64{}
		peak, base := truth.tallestBin(bins), w.Centre[1-axis]-w.Half[1-axis]
		place := func(at, density float64) (p Point) {
			p[axis], p[1-axis] = at, base+peakHeight*w.unit()[1-axis]*min(density/peak, tallest)
			return p
		}
		for _, x := range draws {
			if bin := math.Floor((x - low) / width); bin >= 0 && bin < bins {
				counts[int(bin)]++
			}
		}
		var corners, curve []Point
		for bin, count := range counts {
			if count > 0 {
				corners = append(corners, place(low+(float64(bin)+0.05)*width, 0), place(low+(float64(bin)+0.95)*width, count/width/float64(len(draws))))
			}
		}
		for i, at := range truth.At {
			curve = append(curve, place(at, truth.Height[i]))
		}
		f.add(Through(Boxes, style.Solid(0, 0.4), "", corners...), Through(Line, Style{Colour: Ink, Width: 1.1, Alpha: 0.75}, "", w.simplified(curve)...))
	}
}

// tallestBin is the height that a histogram should reach. The density's own peak may be a spike far above that.
func (d Density) tallestBin(bins int) float64 {
	low, masses := d.At[0], make([]float64, bins+1)
	width := (d.At[len(d.At)-1] - low) / float64(bins)
	for i := 1; i < len(d.At); i++ {
		for bin := int((d.At[i-1] - low) / width); bin <= min(bins, int((d.At[i]-low)/width)); bin++ {
			overlap := min(d.At[i], low+float64(bin+1)*width) - max(d.At[i-1], low+float64(bin)*width)
			masses[bin] += overlap * (d.Height[i-1] + d.Height[i]) / 2
		}
	}
	return slices.Max(masses) / width
}

// ESS is the smaller of the two coordinates', or NaN while the chain is too short to tell.
func (s Scene) ESS() float64 {
	var workspace diag.Workspace
	least := math.Inf(1)
	for axis := range 2 {
		draws := s.draws(axis)
		if len(draws) == 0 || diag.Check([][]float64{draws}) != "" {
			return math.NaN()
		}
		least = min(least, judge.CappedESS(&workspace, draws))
	}
	return least
}

func (s Scene) essInWords() string {
	ess, draws := s.ESS(), num.Count(s.Steps())
	switch {
	case math.IsNaN(ess):
		return "no ESS yet"
	case ess < judge.TrustedESS:
		return fmt.Sprintf("ESS roughly %s of %s", rounded(ess), draws)
	}
	return fmt.Sprintf("ESS %s of %s", rounded(ess), draws)
}
