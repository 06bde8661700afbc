package quadrature

import (
	"slices"

	"gradlab/internal/viz"
)

// index is a node's place in the grid.
type index [2]int

// crossing is an edge of the grid that a contour crosses.
type crossing struct{ inside, outside index }

func (g *grid) contours(levels []float64) (contours []viz.Contour) {
	for _, level := range slices.Compact(slices.Clone(levels)) { // a flat density has one level
		if contour := g.contour(level); contour != nil {
			contours = append(contours, contour)
		}
	}
	return contours
}

// contour is by marching squares. The grid's border counts as outside, so every loop closes.
func (g *grid) contour(level float64) (loops viz.Contour) {
	rows, columns := len(g.lines[0]), len(g.lines[1])
	isInside := func(n index) bool {
		return g.logs[n[0]][n[1]] >= level && n[0] > 0 && n[1] > 0 && n[0] < rows-1 && n[1] < columns-1
	}
	var starts []crossing
	next := map[crossing]crossing{}
	for i := range rows - 1 {
		g.yield.Now()
		for j := range columns - 1 {
			corners := [4]index{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}
			inside := [4]bool{isInside(corners[0]), isInside(corners[1]), isInside(corners[2]), isInside(corners[3])}
			// Going anticlockwise round the cell, the contour runs from where we leave the high ground to where we come back to it.
			for k := range 4 {
				if !inside[k] || inside[(k+1)%4] {
					continue
				}
				back := (k + 1) % 4
				for !inside[(back+1)%4] {
					back = (back + 1) % 4
				}
				if isSaddle := inside[(k+2)%4] && !inside[(k+3)%4]; isSaddle && g.logAt(g.node(i, j).Plus(g.node(i+1, j+1)).Times(0.5)) < level {
					back = (k + 3) % 4
				}
				from := crossing{corners[k], corners[(k+1)%4]}
				starts, next[from] = append(starts, from), crossing{corners[(back+1)%4], corners[back]}
			}
		}
	}
	for _, c := range starts {
		var loop []viz.Point
		for to, found := next[c]; found; to, found = next[c] {
			delete(next, c)
			loop, c = append(loop, g.locate(c, level)), to
		}
		if loop != nil {
			loops = append(loops, append(loop, loop[0]))
		}
	}
	return loops
}

// locate bisects, which unlike interpolating also finds the edge of a density's support.
func (g *grid) locate(c crossing, level float64) viz.Point {
	const halvings = 8
	inside, outside := g.node(c.inside[0], c.inside[1]), g.node(c.outside[0], c.outside[1])
	for range halvings {
		if middle := inside.Plus(outside).Times(0.5); g.logAt(middle) >= level {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside.Plus(outside).Times(0.5)
}
