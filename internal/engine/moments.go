package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Moments measures the means and variances of some elements of a chain's draws.
type Moments struct {
	Count int
	// Sums are taken about the first value, so that a large mean costs no digits.
	Origin, Sum, Squares []float64
}

// Add takes the elements of w that probes lists.
func (m *Moments) Add(w []float64, probes []int) {
	n := len(probes)
	if m.Count == 0 {
		m.Origin, m.Sum, m.Squares = make([]float64, n), make([]float64, n), make([]float64, n)
		for k, i := range probes {
			m.Origin[k] = w[i]
		}
	}
	m.Count++
	origin, sum, squares := m.Origin[:n], m.Sum[:n], m.Squares[:n]
	for k, i := range probes {
		v := w[i] - origin[k]
		sum[k] += v
		squares[k] += v * v
	}
}

// Means returns one for each probe.
func (m Moments) Means() []float64 {
	return floats.AddScaledTo(make([]float64, len(m.Sum)), m.Origin, 1/float64(m.Count), m.Sum)
}

// Variances returns one for each probe, or nil before there are two draws.
func (m Moments) Variances() []float64 {
	if m.Count < 2 {
		return nil
	}
	variances := make([]float64, len(m.Sum))
	for k, sum := range m.Sum {
		variances[k] = math.Max(0, m.Squares[k]-sum*sum/float64(m.Count)) / float64(m.Count-1)
	}
	return variances
}

func (m Moments) clone() Moments {
	return Moments{m.Count, m.Origin, slices.Clone(m.Sum), slices.Clone(m.Squares)}
}
