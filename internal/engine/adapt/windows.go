package adapt

import (
	"math"
	"slices"
)

// Windows is Stan's warm-up. It learns a diagonal metric on v = w/√γ in windows that double in length, and tunes δ
// afresh after each, by dual averaging.
type Windows struct {
	// Target is 0 when δ is fixed.
	Target float64
	Gamma  []float64
}

// The vectors that it keeps.
const (
	metricScales  = "metric_scales"
	windowMeans   = "window_means"
	windowSquares = "window_squares"
	dualAverages  = "dual_averages"
	searchWanted  = "search_wanted"
)

// Scales returns the standard deviation that the metric takes each element of v to have.
func Scales(s State) []float64 { return s.Vectors[metricScales] }

// TakeSearch says, once, that the metric is new, so that the sampler should find a rough δ for it.
func TakeSearch(s *State) bool {
	_, wanted := s.Vectors[searchWanted]
	delete(s.Vectors, searchWanted)
	return wanted
}

// Start implements Adapter.
func (a Windows) Start(s *State) {
	s.Set(metricScales, slices.Repeat([]float64{1}, len(a.Gamma)))
	a.restartTuning(s)
}

func (a Windows) restartTuning(s *State) {
	if a.Target > 0 {
		s.Set(dualAverages, make([]float64, dualAveragesLength))
		s.Set(searchWanted, []float64{1})
	}
}

// Learn implements Adapter.
func (a Windows) Learn(s *State, step Step) {
	if a.Target > 0 {
		s.Delta = dualAveraging(s.Vectors[dualAverages]).next(s.Delta, a.Target-step.Alpha, step.Iteration == step.BurnIn)
	}
	first, last := windowAround(step.Iteration, step.BurnIn)
	if step.Iteration < first {
		return
	}
	if s.Vectors[windowMeans] == nil {
		s.Set(windowMeans, make([]float64, len(a.Gamma)))
		s.Set(windowSquares, make([]float64, len(a.Gamma)))
	}
	count, means, squares := float64(step.Iteration-first+1), s.Vectors[windowMeans], s.Vectors[windowSquares]
	for j, w := range step.Point.W {
		gap := w - means[j]
		means[j] += gap / count
		squares[j] += gap * (w - means[j])
	}
	if step.Iteration < last {
		return
	}
	// Each variance is shrunk towards 10⁻³, with the weight of five draws.
	for j, gamma := range a.Gamma {
		s.Vectors[metricScales][j] = math.Sqrt((count*squares[j]/(count-1)/gamma + 5e-3) / (count + 5))
	}
	delete(s.Vectors, windowMeans)
	delete(s.Vectors, windowSquares)
	a.restartTuning(s)
}

// windowAround returns the first and last iterations of the window that holds this one, or that comes next. After
// the last window, first is beyond burn-in.
func windowAround(iteration, burnIn int) (first, last int) {
	const shortest = 20
	before, length, after := 75, 25, 50
	if burnIn < before+length+after {
		before, after = burnIn*15/100, burnIn/10
		length = burnIn - before - after
	}
	end := burnIn - after
	if burnIn < shortest || iteration > end {
		return burnIn + 1, burnIn + 1
	}
	for first = before + 1; ; first, length = last+1, 2*length {
		last = first + length - 1
		if last+2*length > end { // the next would not fit, so this one takes its place too
			last = end
		}
		if iteration <= last {
			return first, last
		}
	}
}

// dualAveraging is Nesterov's scheme, with the constants of Hoffman and Gelman.
type dualAveraging []float64

// Its elements.
const (
	iterations = iota
	shrunkTowards
	meanShortfall
	meanLog
	dualAveragesLength
)

// next takes how far acceptance fell short of the target. It returns the next step size, or at the end their average.
func (d dualAveraging) next(step, shortfall float64, ends bool) float64 {
	const gamma, t0, kappa = 0.05, 10, 0.75
	if d[iterations] == 0 {
		d[shrunkTowards] = math.Log(10 * step)
	}
	d[iterations]++
	t, reach := d[iterations], math.Log(tuningRange)
	d[meanShortfall] += (shortfall - d[meanShortfall]) / (t + t0)
	logStep := d[shrunkTowards] - min(max(d[meanShortfall]*math.Sqrt(t)/gamma, -reach), reach)
	d[meanLog] += math.Pow(t, -kappa) * (logStep - d[meanLog])
	if ends {
		return math.Exp(d[meanLog])
	}
	return math.Exp(logStep)
}
