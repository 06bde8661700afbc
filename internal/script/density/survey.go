package density

import (
	"cmp"
	"math"
	"slices"
)

// shape is what a search finds of one row's likelihood, as a function of x.
type shape struct {
	concave bool
	// peaked says that it falls on both sides of its top.
	peaked bool
	// information is the curvature of a Gaussian that is as wide. Without a peak, it is the square of the steepness.
	information float64
	// steepness and curvature are the greatest near the top.
	steepness, curvature float64
}

// cornered says that the curvature does not account for the steepness.
func (s shape) cornered() bool { return 16*s.curvature < s.steepness*s.steepness }

func (s shape) sharpness() float64 {
	if s.peaked || s.cornered() {
		return max(s.curvature, s.information)
	}
	return s.curvature
}

// A likelihood's shoulders are where it has fallen by shoulderDrop. Beyond deepestDrop no posterior goes, and rounding rules.
const shoulderDrop, deepestDrop = 2, 500

// survey searches each row's likelihood, in its own units, which may be any. All the rows take each step together.
func (l *likelihood) survey() []shape {
	coarse := l.coarseScan()
	tops := l.findTops(coarse)
	drops := make([]float64, l.rows)
	for i, points := range coarse {
		for _, p := range points {
			// A likelihood that levels out has its shoulders half way down.
			if drop := (tops[i].f - p.f) / 2; drop > drops[i] {
				drops[i] = min(drop, shoulderDrop)
			}
		}
	}
	left, right := l.findShoulders(coarse, tops, drops, -1), l.findShoulders(coarse, tops, drops, 1)
	shapes := make([]shape, l.rows)
	for i, points := range l.fineScan(left, tops, right) {
		s := &shapes[i]
		s.steepness = max(steepness(left[i], tops[i]), steepness(right[i], tops[i]))
		s.peaked, s.information = left[i].x < tops[i].x && tops[i].x < right[i].x, s.steepness*s.steepness
		if width := right[i].x - left[i].x; s.peaked {
			s.information = 8 * drops[i] / (width * width)
		}
		for _, p := range points {
			if left[i].x <= p.x && p.x <= right[i].x && finite(p.curvature) {
				s.curvature = max(s.curvature, p.curvature)
			}
		}
		s.concave = concave(points, tops[i].f, s.steepness) && concave(coarse[i], tops[i].f, s.steepness)
	}
	return shapes
}

// steepness is that at a shoulder. At the edge of a likelihood's support, it goes by the distance to the top.
func steepness(shoulder, top point) float64 {
	if shoulder.x == top.x {
		return 0
	}
	if slope := math.Abs(shoulder.slope); slope > 0 && finite(slope) {
		return slope
	}
	return 1 / math.Abs(shoulder.x-top.x)
}

// scan returns each row's points, at so many values of x.
func (l *likelihood) scan(count int, place func(row, k int) float64) [][]point {
	points, x := make([][]point, l.rows), make([]float64, l.rows)
	for i := range points {
		points[i] = make([]point, count)
	}
	for k := range count {
		for i := range x {
			x[i] = place(i, k)
		}
		for i, p := range l.at(x) {
			points[i][k] = p
		}
	}
	return points
}

// coarseScan goes out from the prior mean by factors of 4, up to about 10¹⁸. It avoids round numbers, where corners lie.
func (l *likelihood) coarseScan() [][]point {
	const side = 34
	return l.scan(2*side+1, func(_, k int) float64 {
		if k == side {
			return 0
		}
		return math.Copysign(math.Ldexp(0.00531, 2*max(k-side, side-k)), float64(k-side))
	})
}

// bisect narrows each row's interval, keeping the end a where a point is on its side. It returns the points at those ends.
func (l *likelihood) bisect(a, b []float64, onSideOfA func(row int, p point) bool) []point {
	const halvings = 48
	middle := make([]float64, l.rows)
	for range halvings {
		for i := range middle {
			middle[i] = (a[i] + b[i]) / 2
		}
		for i, p := range l.at(middle) {
			if onSideOfA(i, p) {
				a[i] = p.x
			} else {
				b[i] = p.x
			}
		}
	}
	return l.at(a)
}

// findTops climbs from the highest point of each scan. Of those that are level but for rounding, it takes the nearest.
func (l *likelihood) findTops(coarse [][]point) []point {
	tops, low, high := make([]point, l.rows), make([]float64, l.rows), make([]float64, l.rows)
	for i, points := range coarse {
		centre := len(points) / 2
		best := centre
		for step := 1; step < centre; step++ {
			for _, k := range []int{centre - step, centre + step} {
				if p := points[k]; finite(p.f) && (!finite(points[best].f) || p.f > points[best].f+1e-9+1e-14*math.Abs(p.x)) {
					best = k
				}
			}
		}
		tops[i], low[i], high[i] = points[best], points[best-1].x, points[best+1].x
	}
	climbed := l.bisect(low, high, func(i int, p point) bool {
		if !finite(p.f + p.slope) {
			return p.x < tops[i].x
		}
		return p.slope > 0
	})
	for i, p := range climbed {
		if finite(p.f) && p.f > tops[i].f {
			tops[i] = p
		}
	}
	return tops
}

// findShoulders looks to one side of the tops. A row that does not fall there has its top instead.
func (l *likelihood) findShoulders(coarse [][]point, tops []point, drops []float64, side float64) []point {
	isHigh := func(i int, p point) bool { return p.f >= tops[i].f-drops[i] }
	inner, outer := make([]float64, l.rows), make([]float64, l.rows)
	for i, points := range coarse {
		inner[i], outer[i] = tops[i].x, tops[i].x
		for _, p := range points {
			distance, nearest := side*(p.x-tops[i].x), side*(outer[i]-tops[i].x)
			if distance > 0 && drops[i] > 0 && p.f < tops[i].f-drops[i] && (nearest == 0 || distance < nearest) {
				outer[i] = p.x
			}
		}
	}
	return l.bisect(inner, outer, isHigh)
}

// fineScan goes outwards and inwards from each shoulder, by factors of √2. A row's points are in order of x.
func (l *likelihood) fineScan(left, tops, right []point) [][]point {
	const each = 44
	var reach [each]float64
	for k := range reach {
		reach[k] = math.Pow(2, float64(k)/2-3)
	}
	return l.scan(4*each+1, func(i, k int) float64 {
		if k == 2*each {
			return tops[i].x
		}
		shoulder, other, side := right[i], left[i], 1.0
		if k < 2*each {
			shoulder, other, side = left[i], right[i], -1
		}
		scale := 1 / cmp.Or(steepness(shoulder, tops[i]), steepness(other, tops[i]), 1)
		step := max(k-2*each, 2*each-k) - each
		if step > 0 {
			return shoulder.x + side*scale*reach[step-1]
		}
		return shoulder.x - side*min(scale*reach[-step], math.Abs(shoulder.x-tops[i].x))
	})
}

// concave wants no upward curvature at any point, and between neighbours no rise in the slope, no jump and no gap.
func concave(points []point, top, steepness float64) bool {
	isDeep := func(p point) bool { return !(p.f > top-deepestDrop) }
	first := slices.IndexFunc(points, func(p point) bool { return !isDeep(p) })
	if first < 0 {
		return true
	}
	a, ended := points[first], false
	for _, b := range points[first:] {
		if isDeep(b) {
			ended = true
			continue
		}
		scale := steepness + math.Abs(b.slope)
		gap, rounding := b.x-a.x, 1e-4+1e-10*scale*(math.Abs(a.x)+math.Abs(b.x))
		aboveTangent := b.f > a.f+a.slope*gap+rounding || a.f > b.f-b.slope*gap+rounding
		if ended || aboveTangent || b.curvature < -1e-8*scale*scale || b.slope > a.slope+1e-8*scale {
			return false
		}
		a = b
	}
	return true
}
