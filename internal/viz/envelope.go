package viz

import "math/bits"

// A plot against the iteration has at most this many columns, about one for each pixel, so that its size does not
// depend on the run's.
const columnsPerTrace = 512

// window is the iterations [from, to) that a plot shows, and how many of them make a column.
type window struct{ from, to, step int }

func (b *Board) window(v View, all int) window {
	const shortest = 10
	from, to := int(v.number("from")), int(v.number("to"))
	if to <= from {
		to = all
	}
	to = max(to, from+shortest)
	// A power of two keeps the columns where they were as the run grows.
	return window{from, to, 1 << bits.Len(uint((to-from-1)/columnsPerTrace))}
}

func (w window) axis() Axis {
	return Axis{Title: "iteration", Min: float64(w.from), Max: float64(w.to), Whole: true}
}

// sample evaluates a smooth series once in each column, among the first done iterations.
func (w window) sample(done int, value func(t int) float64) (iterations, values []float64) {
	for t := (w.from + w.step - 1) / w.step * w.step; t < min(w.to, done); t += w.step {
		iterations, values = append(iterations, float64(t+1)), append(values, value(t))
	}
	return iterations, values
}

// envelope keeps each column's lowest and highest value. A chain that mixes fills its columns and one that does not
// is a thread, whereas every hundredth value of either looks like noise.
type envelope struct {
	window
	iterations, low, high Values
	column                int
	last                  float64
}

// add takes the value of iteration t, counted from 0. They come in order.
func (e *envelope) add(t int, value float64) {
	if column := t / e.step; e.low == nil || column != e.column {
		if e.low == nil || e.step == 1 {
			e.last = value
		}
		// A column begins where the last one ended, which leaves no gap in a steep stretch.
		e.column, e.iterations, e.low, e.high = column, append(e.iterations, float64(t+1)), append(e.low, e.last), append(e.high, e.last)
	}
	at := len(e.low) - 1
	e.low[at], e.high[at], e.last = min(e.low[at], value), max(e.high[at], value), value
}

// envelopeOf takes a series that has a value for every iteration.
func (w window) envelopeOf(series []float64) *envelope {
	e := &envelope{window: w}
	for t := w.from; t < min(w.to, len(series)); t++ {
		e.add(t, series[t])
	}
	return e
}

// mark is a band, or a plain line once each iteration has a column of its own.
func (e *envelope) mark() Mark {
	if e.step == 1 || len(e.low) == 1 {
		return Mark{Kind: Line, X: e.iterations, Y: e.low}
	}
	return Mark{Kind: Band, X: e.iterations, Y: e.low, Z: e.high}
}
