package quadrature

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/viz"
)

func (g *grid) total() (sum float64) {
	for i, row := range g.heights {
		sum += g.widths[0][i] * floats.Dot(row, g.widths[1])
	}
	return sum
}

// within is the share of the mass in a box. A node near its edge counts by the part of its width that is inside.
func (g *grid) within(low, high viz.Point) (share float64) {
	var widths [2][]float64
	for axis, lines := range g.lines {
		for i, line := range lines {
			from, to := (lines[max(i-1, 0)]+line)/2, (line+lines[min(i+1, len(lines)-1)])/2
			widths[axis] = append(widths[axis], max(0, min(to, high[axis])-max(from, low[axis])))
		}
	}
	for i, row := range g.heights {
		share += widths[0][i] * floats.Dot(row, widths[1])
	}
	return share / g.total()
}

// marginal is one coordinate's density, with a total of 1.
type marginal viz.Density

func (g *grid) marginal(axis int) marginal {
	m := marginal{At: g.lines[axis], Height: make([]float64, len(g.lines[axis]))}
	for i, row := range g.heights {
		if axis == 0 {
			m.Height[i] = floats.Dot(row, g.widths[1])
		} else {
			floats.AddScaled(m.Height, g.widths[0][i], row)
		}
	}
	floats.Scale(1/g.total(), m.Height)
	return m
}

func (m marginal) quantile(share float64) float64 {
	for i := 1; i < len(m.At); i++ {
		gap := m.At[i] - m.At[i-1]
		mass := gap * (m.Height[i-1] + m.Height[i]) / 2
		if mass > share {
			return m.At[i-1] + gap*share/mass
		}
		share -= mass
	}
	return m.At[len(m.At)-1]
}

// around keeps the part that is near an interval and has mass.
func (m marginal) around(low, high float64) viz.Density {
	const negligible = 1e-4
	margin := (high - low) / 3
	from, _ := slices.BinarySearch(m.At, max(low-margin, m.quantile(negligible)))
	to, _ := slices.BinarySearch(m.At, min(high+margin, m.quantile(1-negligible)))
	from, to = max(0, from-1), min(len(m.At), to+1)
	return viz.Density{At: m.At[from:to], Height: m.Height[from:to]}
}

// bulk is a box that for a Gaussian reaches three standard deviations. It leaves out heavy tails, which would shrink the rest to a dot.
func (g *grid) bulk() (low, high viz.Point) {
	const inner, outer, margin = 0.05, 0.001, 0.4
	for axis := range 2 {
		m := g.marginal(axis)
		from, to := m.quantile(inner), m.quantile(1-inner)
		low[axis], high[axis] = max(from-margin*(to-from), m.quantile(outer)), min(to+margin*(to-from), m.quantile(1-outer))
		high[axis] = max(high[axis], low[axis]+thinnest(low[axis]))
	}
	return low, high
}

func (g *grid) median() viz.Point {
	return viz.Point{g.marginal(0).quantile(0.5), g.marginal(1).quantile(0.5)}
}

// thinnest is the least length that can be measured well at a place.
func thinnest(place float64) float64 { return 1e-12 * (1 + math.Abs(place)) }

// isSingular says that refining never found the scale of some of the mass.
func (g *grid) isSingular() bool {
	const mostUnmeasured = 0.01
	unmeasured := 0.0
	for axis, widths := range g.widths {
		m := g.marginal(axis)
		for i, width := range widths {
			if width < thinnest(m.At[i]) {
				unmeasured += width * m.Height[i]
			}
		}
	}
	return unmeasured > mostUnmeasured
}

// levelsHolding returns, for each share, the log density above which that much of the mass lies.
func (g *grid) levelsHolding(shares []float64) (levels []float64) {
	const negligible = 1e-9
	type node struct{ log, share float64 }
	var nodes []node
	total := g.total()
	for i, row := range g.logs {
		for j, log := range row {
			if share := g.mass(i, j) / total; share > negligible {
				nodes = append(nodes, node{log, share})
			}
		}
	}
	slices.SortFunc(nodes, func(m, n node) int { return cmp.Compare(n.log, m.log) })
	held := 0.0
	for _, n := range nodes {
		for held += n.share; len(levels) < len(shares) && held >= shares[len(levels)]; {
			levels = append(levels, n.log)
		}
	}
	return levels
}

// nearest is the closest node to a place, in units of scale, among those at a level or above.
func (g *grid) nearest(place, scale viz.Point, level float64) (best viz.Point) {
	least := math.Inf(1)
	for i, row := range g.logs {
		for j, log := range row {
			offset := g.node(i, j).Minus(place)
			if log >= level && math.Hypot(offset[0]/scale[0], offset[1]/scale[1]) < least {
				best, least = g.node(i, j), math.Hypot(offset[0]/scale[0], offset[1]/scale[1])
			}
		}
	}
	return best
}

// hasNaNAround looks only near a box, since many a formula overflows far from its mass.
func (g *grid) hasNaNAround(low, high viz.Point) bool {
	const count = 24
	margin := high.Minus(low).Times(0.2)
	low, high = low.Minus(margin), high.Plus(margin)
	for _, a := range floats.Span(make([]float64, count), low[0], high[0]) {
		for _, b := range floats.Span(make([]float64, count), low[1], high[1]) {
			if math.IsNaN(g.density.Value(a, b)) {
				return true
			}
		}
	}
	return false
}
