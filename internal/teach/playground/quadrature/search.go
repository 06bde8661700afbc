package quadrature

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/viz"
)

// The search goes as far as reach. Mass beyond edge is taken as a sign that the density never fades.
const reach, edge = 1e7, 1e6

// probeLines are at every scale, evenly near the origin, and at and between the hints.
func probeLines(hints []float64) (lines []float64) {
	const mostHints, perDecade = 12, 3
	hints = slices.DeleteFunc(slices.Clone(hints), func(h float64) bool { return !(h > 0 && h < edge) })
	hints = slices.Compact(slices.Sorted(slices.Values(hints)))
	hints = hints[max(0, len(hints)-mostHints):] // the other lines are sparsest far out
	for i, hint := range hints {
		lines = append(lines, hint, (hint+hints[max(0, i-1)])/2)
	}
	for place := 0.5; place <= 6; place += 0.5 {
		lines = append(lines, place)
	}
	for k := range 10*perDecade + 1 {
		lines = append(lines, reach/math.Pow(10, float64(k)/perDecade))
	}
	for _, line := range lines {
		lines = append(lines, -line)
	}
	return append(lines, 0)
}

type peak struct {
	at  viz.Point
	log float64
}

func isFar(p viz.Point) bool { return max(math.Abs(p[0]), math.Abs(p[1])) > edge }

// findPeaks climbs from the highest nodes that top their neighbours, and from the highest far one, which finds a ridge without end.
func (g *grid) findPeaks() []peak {
	const mostClimbs = 48
	var starts []peak
	far := peak{log: math.Inf(-1)}
	for i, row := range g.logs {
		for j, v := range row {
			if isFar(g.node(i, j).Times(0.25)) && v > far.log {
				far = peak{g.node(i, j), v}
			}
			if !math.IsInf(v, -1) && g.topsNeighbours(i, j) {
				starts = append(starts, peak{g.node(i, j), v})
			}
		}
	}
	slices.SortStableFunc(starts, func(p, q peak) int { return cmp.Compare(q.log, p.log) })
	if starts = starts[:min(len(starts), mostClimbs)]; !math.IsInf(far.log, -1) {
		starts = append(starts, far)
	}
	for k, start := range starts {
		g.yield.Now()
		starts[k] = g.climb(start)
	}
	return starts
}

func (g *grid) topsNeighbours(i, j int) bool {
	for _, row := range g.logs[max(0, i-1):min(i+2, len(g.logs))] {
		if slices.Max(row[max(0, j-1):min(j+2, len(row))]) > g.logs[i][j] {
			return false
		}
	}
	return true
}

// climb is Newton's method, with each step halved until it gains.
func (g *grid) climb(p peak) peak {
	const mostSteps, mostHalvings, leastGain = 60, 40, 1e-6
	for range mostSteps {
		step, next := g.newtonStep(p.at), p
		for halvings := 0; halvings < mostHalvings && next.log <= p.log; halvings++ {
			if to := p.at.Plus(step.Times(math.Ldexp(1, -halvings))); max(math.Abs(to[0]), math.Abs(to[1])) <= reach {
				next = peak{to, g.logAt(to)}
			}
		}
		if !(next.log > p.log+leastGain) {
			break
		}
		p = next
	}
	return p
}

// newtonStep takes each curvature by its size, so that it goes uphill, and along a flat direction it goes no further than the origin is.
func (g *grid) newtonStep(p viz.Point) (step viz.Point) {
	_, gradient := g.density.Gradient(p[0], p[1])
	h := g.density.Hessian(p[0], p[1])
	sin, cos := math.Sincos(math.Atan2(2*h[0][1], h[0][0]-h[1][1]) / 2)
	rounding := 1e-14 * (math.Abs(h[0][0]) + math.Abs(h[1][1]))
	for _, v := range []viz.Point{{cos, sin}, {-sin, cos}} {
		slope := gradient[0]*v[0] + gradient[1]*v[1]
		curvature := math.Abs(h[0][0]*v[0]*v[0] + 2*h[0][1]*v[0]*v[1] + h[1][1]*v[1]*v[1])
		if slope != 0 {
			step = step.Plus(v.Times(slope / max(curvature, rounding, math.Abs(slope)/(1+math.Hypot(p[0], p[1])))))
		}
	}
	return step
}

// linesThrough has lines at and beside each peak that is high enough to matter, so that none is lost between the others.
func (g *grid) linesThrough(peaks []peak) (more [2][]float64) {
	const negligible = 60
	highest := slices.MaxFunc(peaks, func(p, q peak) int { return cmp.Compare(p.log, q.log) }).log
	for axis, lines := range g.lines {
		lines = slices.Clone(lines)
		for _, p := range peaks {
			sd := 1 / math.Sqrt(math.Abs(g.density.Hessian(p.at[0], p.at[1])[axis][axis]))
			if !(sd < edge) {
				sd = 0
			}
			for _, place := range []float64{p.at[axis], p.at[axis] - 2*sd, p.at[axis] + 2*sd} {
				if p.log > highest-negligible && math.Abs(place) < reach && lacks(lines, place, sd/2) {
					more[axis] = append(more[axis], place)
					index, _ := slices.BinarySearch(lines, place)
					lines = slices.Insert(lines, index, place)
				}
			}
		}
	}
	return more
}

// neverFades says that the density is still high far out, or has mass there, or rises until it overflows.
func (g *grid) neverFades(peaks []peak) bool {
	const nearTheTop, mostFarMass, overflowing = 10, 0.01, 1e100
	isHighAndFar := func(p peak) bool { return isFar(p.at) && p.log > g.top-nearTheTop }
	return g.top > overflowing || slices.ContainsFunc(peaks, isHighAndFar) || 1-g.within(viz.Point{-edge, -edge}, viz.Point{edge, edge}) > mostFarMass
}
