package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Kernel is a family of stationary covariance functions.
type Kernel struct {
	Name, Title string
	// correlate replaces squared distances, in units of the lengthscale, by correlations.
	correlate func(squared []float64)
}

// Kernels lists the covariance functions.
var Kernels = []Kernel{
	{Name: "se", Title: "squared exponential", correlate: func(squared []float64) {
		floats.Scale(-0.5, squared)
		linalg.Exp(squared, squared)
	}},
	{Name: "exponential", Title: "exponential", correlate: func(squared []float64) {
		for i, s := range squared {
			squared[i] = -math.Sqrt(s)
		}
		linalg.Exp(squared, squared)
	}},
	{Name: "matern32", Title: "Matérn 3/2", correlate: matern(3, 0)},
	{Name: "matern52", Title: "Matérn 5/2", correlate: matern(5, 1.0/3)},
}

// matern is (1 + a + quadratic·a²)·exp(−a), with a = √(twiceNu·r²).
func matern(twiceNu, quadratic float64) func([]float64) {
	return func(squared []float64) {
		for i, s := range squared {
			a := math.Sqrt(twiceNu * min(s, 1e6))
			squared[i] = (1 + a + quadratic*a*a) * math.Exp(-a)
		}
	}
}

// Covariance is a kernel with its hyperparameters. Jitter is added to the diagonal.
type Covariance struct {
	Kernel                        Kernel
	Lengthscale, Variance, Jitter float64
}

// between sets dst to the covariances of one point with the first len(dst) inputs, without jitter.
func (c Covariance) between(dst, point []float64, inputs linalg.Dense) {
	squaredDistances(dst, point, inputs)
	c.fromSquaredDistances(dst, dst)
}

func (c Covariance) fromSquaredDistances(dst, squared []float64) {
	floats.ScaleTo(dst, 1/(c.Lengthscale*c.Lengthscale), squared)
	c.Kernel.correlate(dst)
	floats.Scale(c.Variance, dst)
}

// squaredDistances subtracts before it squares, so that equal points are at distance exactly zero.
func squaredDistances(dst, point []float64, inputs linalg.Dense) {
	for j := range dst {
		other, sum := inputs.Row(j)[:len(point)], 0.0
		for k, v := range point {
			sum += (v - other[k]) * (v - other[k])
		}
		dst[j] = sum
	}
}

// Matrix returns C for the given inputs, one a row.
func (c Covariance) Matrix(inputs linalg.Dense) linalg.Dense {
	matrix := linalg.NewDense(inputs.Rows, inputs.Rows)
	for i := range inputs.Rows {
		row := matrix.Row(i)[:i+1]
		c.between(row, inputs.Row(i), inputs)
		row[i] += c.Jitter
		for j, v := range row {
			matrix.Row(j)[i] = v
		}
	}
	return matrix
}
