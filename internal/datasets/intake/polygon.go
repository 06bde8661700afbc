package intake

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// polygon goes anticlockwise.
type polygon []r2.Vec

// hullOf is Andrew's monotone chain. It sorts the points.
func hullOf(points []r2.Vec) (hull polygon) {
	slices.SortFunc(points, func(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 { // the lower side, then the upper
		var side polygon
		for _, p := range points {
			for len(side) > 1 && r2.Cross(r2.Sub(side[len(side)-1], side[len(side)-2]), r2.Sub(p, side[len(side)-2])) <= 0 {
				side = side[:len(side)-1]
			}
			side = append(side, p)
		}
		hull = append(hull, side[:len(side)-1]...)
		slices.Reverse(points)
	}
	return hull
}

// grownFor enlarges the hull of so many points by the share of the window that it is expected to miss, after Ripley and Rasson.
func (p polygon) grownFor(points int) (grown polygon) {
	var centre r2.Vec
	for _, corner := range p {
		centre = r2.Add(centre, r2.Scale(1/float64(len(p)), corner))
	}
	factor := 1 / math.Sqrt(max(0.25, 1-float64(len(p))/float64(points)))
	for _, corner := range p {
		grown = append(grown, r2.Add(centre, r2.Scale(factor, r2.Sub(corner, centre))))
	}
	return grown
}

// shareOfCell is the area that a convex polygon has of the unit square about a centre. Each edge cuts the square in turn.
func (p polygon) shareOfCell(centre r2.Vec) (area float64) {
	cell := polygon{{X: -0.5, Y: -0.5}, {X: 0.5, Y: -0.5}, {X: 0.5, Y: 0.5}, {X: -0.5, Y: 0.5}}
	for i, from := range p {
		cell = cell.leftOf(r2.Sub(from, centre), r2.Sub(p[(i+1)%len(p)], from))
	}
	for i, corner := range cell {
		area += r2.Cross(corner, cell[(i+1)%len(cell)]) / 2
	}
	return max(area, 0)
}

// leftOf is the part of a convex polygon to the left of a line.
func (p polygon) leftOf(through, direction r2.Vec) (part polygon) {
	for i, here := range p {
		next := p[(i+1)%len(p)]
		a, b := r2.Cross(direction, r2.Sub(here, through)), r2.Cross(direction, r2.Sub(next, through))
		if a >= 0 {
			part = append(part, here)
		}
		if a*b < 0 {
			part = append(part, r2.Add(here, r2.Scale(a/(a-b), r2.Sub(next, here))))
		}
	}
	return part
}
