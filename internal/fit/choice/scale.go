package choice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
)

// scale is where a script's x and its parameters lie. A built-in family's kind of response says that, but of a script
// only its density is known.
type scale struct {
	// level is the best x for all the rows at once, with these parameters.
	level      float64
	parameters map[string]float64
	// unit is the size of x². It is measured if rows have a best x of their own, as measurements do and classes do not.
	unit     float64
	measured bool
}

func scaleOf(family model.Family, data *datasets.Dataset, fixed map[string]float64) *scale {
	const mostRows, fewestPeaks = 500, 10
	rows := linalg.Spread(len(data.Y), mostRows)
	o := model.Observations{Columns: model.SomeRows(data.Columns, rows...), Parameters: map[string]float64{}}
	for _, i := range rows {
		o.Y = append(o.Y, data.Y[i])
	}
	for _, p := range family.Parameters {
		o.Parameters[p.Name] = cmp.Or(fixed[p.Name], p.Default)
	}
	s := &scale{parameters: o.Parameters, unit: 4}
	for _, o.Mean = range []float64{0, stat.Mean(o.Y, nil), 1, -1, 0} { // until the density is defined there
		if family.Check(o, nil) == nil {
			break
		}
	}
	s.level = o.Mean
	if peaks := peaksOf(family.New(o), len(rows)); len(peaks) >= min(fewestPeaks, (len(rows)+1)/2) {
		peaks = slices.DeleteFunc(peaks, farFromTheRest(peaks))
		s.level += stat.Mean(peaks, nil)
		if spread := stat.PopVariance(peaks, nil); spread > 1e-20*s.level*s.level && spread > 1e-40 {
			s.unit, s.measured = spread, true
		}
	}
	s.climb(family, o, fixed)
	return s
}

// peaksOf returns the best x of each row that has one. From 0 it doubles a step until the slope turns, and then halves it.
func peaksOf(l model.Likelihood, n int) (peaks []float64) {
	const doublings, halvings = 64, 80
	near, x, first, slope := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	l.Evaluate(0, near, first)
	far, turned := slices.Repeat([]float64{math.NaN()}, n), make([]bool, n)
	for round := range doublings + halvings {
		for i := range x {
			if x[i] = (near[i] + far[i]) / 2; math.IsNaN(far[i]) {
				x[i] = near[i] + math.Copysign(math.Ldexp(1, min(round, doublings)), first[i])
			}
		}
		l.Evaluate(0, x, slope)
		for i, d := range slope {
			if (d > 0 && first[i] > 0) || (d < 0 && first[i] < 0) {
				near[i] = x[i]
			} else { // a slope that only fades or overflows has not turned
				far[i], turned[i] = x[i], turned[i] || d*math.Copysign(1, first[i]) < 0
			}
			if d == 0 && !turned[i] { // it may have met the peak itself
				far[i] = x[i] + (x[i]-near[i])/64
			}
		}
	}
	for i, peak := range near {
		if turned[i] {
			peaks = append(peaks, peak)
		}
	}
	return peaks
}

// climb fits the level and the free parameters by a compass search, which needs no curvature and steps back from NaN.
// A parameter pays for leaving its default, so that one of which a constant x says little stays there.
func (s *scale) climb(family model.Family, o model.Observations, fixed map[string]float64) {
	const mostRounds, costPerRow, smallestStep = 100, 0.05, 1e-4
	free := slices.DeleteFunc(slices.Clone(family.Parameters), func(p model.Parameter) bool { return fixed[p.Name] != 0 })
	start, x, d := s.level, make([]float64, len(o.Y)), make([]float64, len(o.Y))
	// move takes the level in units from the start, and then the logarithm of each parameter over its default.
	move := func(to []float64) (height float64) {
		s.level = start + to[0]*math.Sqrt(s.unit)
		for j, p := range free {
			s.parameters[p.Name] = p.Default * math.Exp(to[1+j])
			height -= costPerRow * float64(len(o.Y)) * math.Abs(to[1+j])
		}
		o.Mean = s.level
		if height += family.New(o).Evaluate(0, x, d); math.IsNaN(height) || math.IsInf(height, 0) || math.Abs(to[0]) > 10 {
			return math.Inf(-1)
		}
		return height
	}
	at, steps := make([]float64, 1+len(free)), slices.Repeat([]float64{1}, 1+len(free))
	best := move(at)
	for round := 0; round < mostRounds && slices.Max(steps) > smallestStep; round++ {
		for j, step := range steps {
			from := at[j]
			steps[j] = step / 2
			for _, to := range []float64{from + step, from - step} {
				at[j] = to
				if height := move(at); height > best && math.Abs(to) < 100 {
					best, from, steps[j] = height, to, min(2*step, 2)
					break
				}
			}
			at[j] = from
		}
	}
	move(at)
}
