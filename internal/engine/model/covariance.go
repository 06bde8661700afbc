package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Covariance is a kernel with its hyperparameters. Jitter is added to the diagonal.
type Covariance struct {
	Kernel                        Kernel
	Lengthscale, Variance, Jitter float64
	// Lengthscales, if set, has one for each input, and takes the place of Lengthscale.
	Lengthscales []float64
}

// byDistance says whether a covariance follows from the plain distance between two inputs.
func (c Covariance) byDistance() bool { return c.Kernel.isotropic() && c.Lengthscales == nil }

// sameInEveryDirection says whether inputs may trade places, as a grid's symmetry needs.
func (c Covariance) sameInEveryDirection() bool {
	return c.Kernel.isotropic() && (c.Lengthscales == nil || slices.Min(c.Lengthscales) == slices.Max(c.Lengthscales))
}

// inverseLengthscales has 1/ℓ for each of a number of inputs.
func (c Covariance) inverseLengthscales(inputs int) []float64 {
	inverses := slices.Repeat([]float64{1 / c.Lengthscale}, inputs)
	for k, lengthscale := range c.Lengthscales {
		inverses[k] = 1 / lengthscale
	}
	return inverses
}

// between sets dst to the covariances of one point with the first len(dst) inputs, without jitter.
func (c Covariance) between(dst, point []float64, inputs linalg.Dense) {
	if c.byDistance() {
		squaredDistances(dst, point, inputs)
		c.fromSquaredDistances(dst, dst)
		return
	}
	inverses := c.inverseLengthscales(len(point))
	if c.Kernel.isotropic() {
		scaledSquaredDistances(dst, point, inputs, inverses)
		c.Kernel.ofDistance(dst)
		floats.Scale(c.Variance, dst)
		return
	}
	a, b := floats.MulTo(make([]float64, len(point)), inverses, point), make([]float64, len(point))
	for j := range dst {
		dst[j] = c.Variance * c.Kernel.ofPoints(a, floats.MulTo(b, inverses, inputs.Row(j)))
	}
}

// varianceAt is a point's covariance with itself, without jitter.
func (c Covariance) varianceAt(point []float64) float64 {
	if c.Kernel.isotropic() {
		return c.Variance
	}
	var variance [1]float64
	c.between(variance[:], point, linalg.AsRow(point))
	return variance[0]
}

// fromSquaredDistances is for a covariance that goes byDistance.
func (c Covariance) fromSquaredDistances(dst, squared []float64) {
	floats.ScaleTo(dst, 1/(c.Lengthscale*c.Lengthscale), squared)
	c.Kernel.ofDistance(dst)
	floats.Scale(c.Variance, dst)
}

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

// Matrix returns C for the given inputs, one a row.
func (c Covariance) Matrix(inputs linalg.Dense, yield turn.Yield) linalg.Dense {
	matrix := linalg.NewDense(inputs.Rows, inputs.Rows)
	for i := range inputs.Rows {
		yield.Now()
		row := matrix.Row(i)[:i+1]
		c.between(row, inputs.Row(i), inputs)
		row[i] += c.Jitter
		for j, v := range row {
			matrix.Row(j)[i] = v
		}
	}
	return matrix
}
