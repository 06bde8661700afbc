package density

import (
	"math"
	"slices"
	"sync"
)

// likelihood is a compiled script with its data.
type likelihood struct {
	*compiled
	rows    int
	sources map[*node]source
	// These are the sources of the three programs in x.
	forGradient, forCurvatures, forEverything []source

	// shapes are those of some rows that stand for them all.
	shapes  func() []shape
	concave func() bool
}

func newLikelihood(c *compiled, rows int, sources map[*node]source) *likelihood {
	l := &likelihood{
		compiled: c, rows: rows, sources: sources,
		forGradient: sourcesOf(c.gradient, sources), forCurvatures: sourcesOf(c.curvatures, sources), forEverything: sourcesOf(c.everything, sources),
	}
	l.shapes = sync.OnceValue(func() []shape { return l.some(slices.Concat(l.spreadRows(), l.extremeRows())).survey() })
	l.concave = sync.OnceValue(l.everyRowIsConcave)
	return l
}

func (l *likelihood) Evaluate(first int, x, d []float64) float64 {
	return l.gradient.run(l.forGradient, first, len(x), x, nil, d)
}

func (l *likelihood) Curvature(h, x []float64) { l.curvatures.run(l.forCurvatures, 0, len(x), x, h) }

// LogConcave says that every row has been searched, and none curves upwards.
func (l *likelihood) LogConcave() bool { return l.concave() }

// WorkingWeights are the curvatures, where those are positive. A corner's curvature is all at one point, which a search
// never lands on, so a likelihood such as −|y − x| has its information instead.
func (l *likelihood) WorkingWeights(h, x []float64) {
	least := 0.0
	if l.branches {
		least = l.meanOverRows(func(s shape) float64 {
			if s.cornered() {
				return s.information
			}
			return 0
		})
	}
	l.Curvature(h, x)
	for i, v := range h[:len(x)] {
		h[i] = least
		if finite(v) {
			h[i] = max(math.Abs(v), least)
		}
	}
}

// PriorCurvature is the information in a row that has a peak. For one that only rises or falls, it is the mean under the prior.
func (l *likelihood) PriorCurvature(variance float64) float64 {
	const least = 1e-9
	rows := l.spreadRows()
	sum := 0.0
	for i, mean := range l.some(rows).meanCurvatures(math.Sqrt(variance)) {
		if s := l.shapes()[i]; s.peaked {
			sum += s.information
		} else {
			sum += min(mean, s.sharpness())
		}
	}
	return max(sum/float64(len(rows)), least/variance)
}

// PeakCurvature is the greatest near the top of a row's likelihood.
func (l *likelihood) PeakCurvature() (most float64) {
	for _, s := range l.shapes() {
		most = max(most, s.sharpness())
	}
	return most
}

func (l *likelihood) meanOverRows(of func(shape) float64) (mean float64) {
	rows := min(l.rows, mostSpread)
	for _, s := range l.shapes()[:rows] {
		mean += of(s) / float64(rows)
	}
	return mean
}

// point is one row's likelihood at some x.
type point struct{ x, f, slope, curvature float64 }

// at takes an x for each row.
func (l *likelihood) at(x []float64) []point {
	n := l.rows
	points, v := make([]point, n), make([]float64, 3*n)
	l.everything.run(l.forEverything, 0, n, x, v[:n], v[n:2*n], v[2*n:])
	for i := range points {
		points[i] = point{x[i], v[i], v[n+i], v[2*n+i]}
	}
	return points
}

// unusable stands for a likelihood that its family's Check refuses.
type unusable struct{}

func (unusable) Evaluate(_ int, x, d []float64) float64 {
	fill(d[:len(x)], math.NaN())
	return math.NaN()
}

func (unusable) Curvature(h, _ []float64)                { fill(h, math.NaN()) }
func (unusable) PriorCurvature(variance float64) float64 { return 1 / variance }
