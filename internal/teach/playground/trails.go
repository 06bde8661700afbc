package playground

import (
	"math"
	"math/bits"
	"slices"

	"gradlab/internal/viz"
)

// goesBack says whether a leap of a tree went back in time. Its leaps were made in doublings, each at one end or the other.
func goesBack(leap int, backwards uint16) bool {
	return backwards>>(bits.Len(uint(leap+1))-1)&1 == 1
}

// treeTrail puts a tree's leaps in the order of time.
func treeTrail(from viz.Point, visited []viz.Point, backwards uint16) []viz.Point {
	var earlier, later []viz.Point
	for leap, point := range visited {
		if goesBack(leap, backwards) {
			earlier = append(earlier, point)
		} else {
			later = append(later, point)
		}
	}
	slices.Reverse(earlier)
	return slices.Concat(earlier, []viz.Point{from}, later)
}

// turningTrail fills in the arcs between a split path's kicks. Each turns by the same angle about the centre.
func turningTrail(centre, from viz.Point, visited []viz.Point, angle float64) []viz.Point {
	trail, pieces := []viz.Point{from}, math.Ceil(angle/0.08)
	for _, to := range visited {
		for piece := range int(pieces) {
			turned := angle * float64(piece+1) / pieces
			offset := from.Minus(centre).Times(math.Sin(angle - turned)).Plus(to.Minus(centre).Times(math.Sin(turned)))
			trail = append(trail, centre.Plus(offset.Times(1/math.Sin(angle))))
		}
		from = to
	}
	return trail
}
