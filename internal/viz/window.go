package viz

import "math"

// Window is the part of the plane that is shown: so far each way from a centre.
type Window struct {
	Centre, Half Point
	// Shape is the plot's width over its height.
	Shape float64
}

func (w Window) axis(which int, title string) Axis {
	return Axis{Title: title, Min: w.Centre[which] - w.Half[which], Max: w.Centre[which] + w.Half[which]}
}

// unit has, along each axis, a length that looks the same at any zoom.
func (w Window) unit() Point {
	return Point{w.Half[0] / max(1, w.Shape), w.Half[1] * min(1, w.Shape)}
}

// nearby brings in the points that are far out of sight, since a canvas drops a line that is too long. A line to one keeps its direction.
func (w Window) nearby(points []Point) []Point {
	const furthest = 200 // half widths
	near := make([]Point, len(points))
	for i, p := range points {
		offset := p.Minus(w.Centre)
		if near[i] = p; !(math.Abs(offset[0])+math.Abs(offset[1]) < math.Inf(1)) {
			near[i] = gap
		} else if distance := max(math.Abs(offset[0])/w.Half[0], math.Abs(offset[1])/w.Half[1]); distance > furthest {
			near[i] = w.Centre.Plus(offset.Times(furthest / distance))
		}
	}
	return near
}

// simplified leaves out the points of a line that move it by less than can be seen, as Douglas and Peucker do.
func (w Window) simplified(line []Point) []Point {
	const unseen = 4e-4 // units
	if len(line) <= 2 {
		return line
	}
	unit, last := w.unit(), len(line)-1
	onScreen := func(i int) Point {
		return Point{(line[i][0] - line[0][0]) / unit[0], (line[i][1] - line[0][1]) / unit[1]}
	}
	chord, furthest, most := onScreen(last), 0, unseen*unseen
	for i := 1; i < last; i++ {
		p := onScreen(i)
		along := (p[0]*chord[0] + p[1]*chord[1]) / max(chord[0]*chord[0]+chord[1]*chord[1], 1e-30)
		if off := p.Minus(chord.Times(min(max(along, 0), 1))); off[0]*off[0]+off[1]*off[1] > most {
			furthest, most = i, off[0]*off[0]+off[1]*off[1]
		}
	}
	if furthest == 0 {
		return []Point{line[0], line[last]}
	}
	first := w.simplified(line[:furthest+1])
	return append(first[:len(first)-1:len(first)-1], w.simplified(line[furthest:])...)
}
