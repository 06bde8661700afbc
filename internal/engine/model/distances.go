package model

import (
	"sync/atomic"

	"gradlab/internal/linalg"
)

// squaredDistances subtracts before it squares, so that equal points are at distance exactly zero.
func squaredDistances(dst, point []float64, inputs linalg.Dense) {
	j := 0
	// Four sums at once keep the processor busy, and each is still added up in order.
	for ; j+4 <= len(dst); j += 4 {
		a, b, c, d := inputs.Row(j)[:len(point)], inputs.Row(j + 1)[:len(point)], inputs.Row(j + 2)[:len(point)], inputs.Row(j + 3)[:len(point)]
		var toA, toB, toC, toD float64
		for k, v := range point {
			toA += (v - a[k]) * (v - a[k])
			toB += (v - b[k]) * (v - b[k])
			toC += (v - c[k]) * (v - c[k])
			toD += (v - d[k]) * (v - d[k])
		}
		dst[j], dst[j+1], dst[j+2], dst[j+3] = toA, toB, toC, toD
	}
	for ; j < len(dst); j++ {
		other, sum := inputs.Row(j)[:len(point)], 0.0
		for k, v := range point {
			sum += (v - other[k]) * (v - other[k])
		}
		dst[j] = sum
	}
}

// scaledSquaredDistances multiplies each input's difference by its scale.
func scaledSquaredDistances(dst, point []float64, inputs linalg.Dense, scales []float64) {
	scales = scales[:len(point)]
	for j := range dst {
		other, sum := inputs.Row(j)[:len(point)], 0.0
		for k, v := range point {
			scaled := (v - other[k]) * scales[k]
			sum += scaled * scaled
		}
		dst[j] = sum
	}
}

// distances holds the upper triangle of the inputs' squared distances. It is filled a row at a time, by whichever chain
// comes first, so that none waits for another that has yielded or been cancelled.
type distances []atomic.Pointer[[]float64]

// distancesFrom returns those of input i to itself and the later ones.
func (f *Factors) distancesFrom(i int) []float64 {
	kept, inputs := &f.model.distances[i], f.model.Inputs
	if known := kept.Load(); known != nil {
		return *known
	}
	f.yield.Now()
	row := make([]float64, inputs.Rows-i)
	squaredDistances(row, inputs.Row(i), inputs.RowRange(i, inputs.Rows))
	kept.Store(&row)
	return row
}
