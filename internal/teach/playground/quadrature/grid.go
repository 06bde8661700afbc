package quadrature

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/viz"
)

// grid has the density wherever two lines cross. They are unevenly spaced, and it is integrated by the trapezoid rule.
type grid struct {
	density Density
	yield   linalg.Yield
	// lines are in order. widths has the part of its axis that each stands for.
	lines, widths [2][]float64
	// logs[i][j] is at (lines[0][i], lines[1][j]), and heights[i][j] is exp(logs[i][j] − top).
	logs, heights [][]float64
	top           float64
}

// logAt is −∞ wherever the density is not finite.
func (g *grid) logAt(p viz.Point) float64 {
	if v := g.density.Value(p[0], p[1]); v < math.Inf(1) {
		return v
	}
	return math.Inf(-1)
}

func (g *grid) node(i, j int) viz.Point { return viz.Point{g.lines[0][i], g.lines[1][j]} }

func (g *grid) mass(i, j int) float64 { return g.heights[i][j] * g.widths[0][i] * g.widths[1][j] }

// add puts in more lines, and evaluates only the new nodes.
func (g *grid) add(more [2][]float64) {
	old := *g
	var before [2][]int // each line's old index, or −1
	for axis, lines := range old.lines {
		g.lines[axis] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(lines, more[axis]))))
		g.widths[axis] = trapezoidWidths(g.lines[axis])
		for _, line := range g.lines[axis] {
			index, found := slices.BinarySearch(lines, line)
			if !found {
				index = -1
			}
			before[axis] = append(before[axis], index)
		}
	}
	g.logs, g.heights = nil, nil
	for i, oldI := range before[0] {
		g.yield.Now()
		logs, heights := make([]float64, len(before[1])), make([]float64, len(before[1]))
		for j, oldJ := range before[1] {
			if oldI >= 0 && oldJ >= 0 {
				logs[j], heights[j] = old.logs[oldI][oldJ], old.heights[oldI][oldJ]
				continue
			}
			logs[j] = g.logAt(g.node(i, j))
			heights[j], g.top = height(logs[j]-old.top), max(g.top, logs[j])
		}
		g.logs, g.heights = append(g.logs, logs), append(g.heights, heights)
	}
	if g.top != old.top {
		for i, logs := range g.logs {
			for j, v := range logs {
				g.heights[i][j] = height(v - g.top)
			}
		}
	}
}

// height is exp, without the subnormal numbers that would slow every sum.
func height(log float64) float64 {
	if log < -200 {
		return 0
	}
	return math.Exp(log)
}

func trapezoidWidths(lines []float64) []float64 {
	widths := make([]float64, len(lines))
	for i := range lines {
		widths[i] = (lines[min(i+1, len(lines)-1)] - lines[max(i-1, 0)]) / 2
	}
	return widths
}

// lacks says that no line is within some distance of a place.
func lacks(lines []float64, place, distance float64) bool {
	next, _ := slices.BinarySearch(lines, place-distance)
	return next == len(lines) || lines[next] > place+distance
}

// addEvenly makes sure of so many lines over a box and its margin, for smooth contours where there is little mass.
func (g *grid) addEvenly(low, high viz.Point, count int) {
	var more [2][]float64
	for axis, lines := range g.lines {
		margin := (high[axis] - low[axis]) / 4
		for _, place := range floats.Span(make([]float64, count), low[axis]-margin, high[axis]+margin) {
			if lacks(lines, place, 3*margin/float64(count)) {
				more[axis] = append(more[axis], place)
			}
		}
	}
	g.add(more)
}

// misfits has, for each line, the share of the mass by which it differs from the straight way between its neighbours.
func (g *grid) misfits() (misfits [2][]float64) {
	var leans [2][]float64 // the weight of the next line in that interpolation
	for axis, lines := range g.lines {
		misfits[axis], leans[axis] = make([]float64, len(lines)), make([]float64, len(lines))
		for i := 1; i+1 < len(lines); i++ {
			leans[axis][i] = (lines[i] - lines[i-1]) / (lines[i+1] - lines[i-1])
		}
	}
	total := g.total()
	for i := 1; i+1 < len(g.heights); i++ {
		before, row, after := g.heights[i-1], g.heights[i], g.heights[i+1]
		for j := 1; j+1 < len(row); j++ {
			area := g.widths[0][i] * g.widths[1][j] / total
			misfits[0][i] += area * math.Abs(before[j]+leans[0][i]*(after[j]-before[j])-row[j])
			misfits[1][j] += area * math.Abs(row[j-1]+leans[1][j]*(row[j+1]-row[j-1])-row[j])
		}
	}
	return misfits
}

// refine halves the gaps beside the lines that fit worst, until all fit or each axis has so many. It returns the misfit that is left.
func (g *grid) refine(mostLines int) (misfit float64) {
	const mostRounds, tolerance = 60, 2e-3
	for round := 0; ; round++ {
		var more [2][]float64
		misfits := g.misfits()
		for axis, lines := range g.lines {
			if floats.Sum(misfits[axis]) < tolerance {
				continue
			}
			bad := slices.Max(misfits[axis]) / 6
			for i := 1; i < len(lines) && len(lines)+len(more[axis]) < mostLines; i++ {
				if middle := (lines[i-1] + lines[i]) / 2; max(misfits[axis][i-1], misfits[axis][i]) > bad && middle > lines[i-1] && middle < lines[i] {
					more[axis] = append(more[axis], middle)
				}
			}
		}
		if round == mostRounds || len(more[0])+len(more[1]) == 0 {
			return max(floats.Sum(misfits[0]), floats.Sum(misfits[1]))
		}
		g.add(more)
	}
}
