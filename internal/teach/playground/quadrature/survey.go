// Package quadrature finds where a density of two dimensions has its mass, and gives its contours and marginals.
//
// It looks at every scale out to ten million, climbs to the peaks, and then adds lines to a grid wherever the density
// is not yet nearly linear between them. All its limits are counts.
package quadrature

import (
	"errors"
	"fmt"
	"math"

	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// Density is a log density, up to a constant. Where it is not finite, there is no mass.
type Density interface {
	Value(a, b float64) float64
	Gradient(a, b float64) (value float64, gradient [2]float64)
	Hessian(a, b float64) [2][2]float64
}

// Options may be left empty.
type Options struct {
	// Hints are numbers near which mass may lie, such as those in the density's formula.
	Hints []float64
	// Evaluations, if set, stops the grid from being refined beyond about so many nodes.
	Evaluations int
	Yield       linalg.Yield
}

// Survey is what was found. A density that cannot be normalised has no marginals.
type Survey struct {
	viz.Truth
	// The bulk of the mass is between the corners Low and High. Start is a typical point.
	Low, High, Start viz.Point
	// Caveats are sentences.
	Caveats []string
	grid    *grid
}

// Shares are those of the mass that the contours hold.
var Shares = []float64{0.25, 0.5, 0.8, 0.95, 0.99}

// ErrNoMass is for a density that is zero wherever the search looks.
var ErrNoMass = errors.New("log_density is -inf or NaN at every point that was tried, out to ten million from the origin")

// Of surveys a density.
func Of(d Density, o Options) (*Survey, error) {
	const mostLines, evenLines, roughest = 480, 96, 0.1
	lines := mostLines
	if o.Evaluations > 0 {
		lines = min(lines, int(math.Sqrt(float64(o.Evaluations))))
	}
	g := &grid{density: d, yield: o.Yield, top: math.Inf(-1)}
	defer func() { g.logs, g.yield = nil, nil }() // a survey is kept, and needs only the heights
	probes := probeLines(o.Hints)
	if g.add([2][]float64{probes, probes}); math.IsInf(g.top, -1) {
		return nil, ErrNoMass
	}
	peaks := g.findPeaks()
	g.add(g.linesThrough(peaks))
	g.refine(lines - evenLines)

	s := &Survey{grid: g, Truth: viz.Truth{Names: [2]string{"a", "b"}}}
	if g.neverFades(peaks) {
		s.Caveats = []string{"This density cannot be normalised, or has mass beyond a million from the origin, so there are no exact marginals."}
		s.sketch(evenLines)
		return s, nil
	}
	s.Low, s.High = g.bulk()
	g.addEvenly(s.Low, s.High, evenLines)
	roughness := g.refine(lines)
	s.Low, s.High = g.bulk()
	levels := g.levelsHolding(Shares)
	s.Contours, s.Start = g.contours(levels), g.nearest(g.median(), s.High.Minus(s.Low), levels[1])
	for axis := range s.Marginals {
		s.Marginals[axis] = g.marginal(axis).around(s.Low[axis], s.High[axis])
	}

	switch {
	case g.isSingular():
		s.Caveats = append(s.Caveats, "Some of its mass is too concentrated to measure, so this density may have no finite total.")
	case roughness > roughest:
		s.Caveats = append(s.Caveats, fmt.Sprintf("It has detail too fine for a grid of %d lines, so the contours and marginals are rough, and may miss mass.", lines))
	}
	if g.hasNaNAround(s.Low, s.High) {
		s.Caveats = append(s.Caveats, "Where log_density is NaN, the density is taken as zero.")
	}
	return s, nil
}

// sketch shows a density without a total near the origin, by contours of its height.
func (s *Survey) sketch(lines int) {
	s.Start = s.grid.nearest(viz.Point{}, viz.Point{1, 1}, -math.MaxFloat64)
	half := max(4, math.Hypot(s.Start[0], s.Start[1])/4)
	s.Low, s.High = s.Start.Minus(viz.Point{half, half}), s.Start.Plus(viz.Point{half, half})
	s.grid.addEvenly(s.Low, s.High, lines)
	here := s.grid.density.Value(s.Start[0], s.Start[1])
	s.Contours = s.grid.contours([]float64{here + 4.5, here + 2, here - 0.5, here - 2, here - 4.5})
}

// Normalised says whether the density was found to have a finite total.
func (s *Survey) Normalised() bool { return s.Marginals[0].At != nil }

// Within is the share of the mass between two corners.
func (s *Survey) Within(low, high viz.Point) float64 { return s.grid.within(low, high) }

// Bytes is about the memory that it holds.
func (s *Survey) Bytes() int { return 10 * len(s.grid.lines[0]) * len(s.grid.lines[1]) }
