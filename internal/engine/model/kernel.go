package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/linalg"
)

// Kernels lists the covariance functions.
var Kernels = []Kernel{
	squaredExponential,
	exponential,
	{Name: "matern32", Title: "Matérn 3/2", ofDistance: matern(3, 0)},
	{Name: "matern52", Title: "Matérn 5/2", ofDistance: matern(5, 1.0/3)},
}

// Kernel is a covariance function at unit variance and lengthscale. It sets one of its two functions.
type Kernel struct {
	Name, Title string
	// ofDistance replaces squared distances by correlations. By setting it, a kernel declares that it depends on
	// distance alone and is 1 at distance 0. Only then are a grid's symmetry and the stored distances used.
	ofDistance func(squared []float64)
	// ofPoints is for every other kernel.
	ofPoints func(a, b []float64) float64
}

func (k Kernel) isotropic() bool { return k.ofDistance != nil }

var squaredExponential = Kernel{Name: "se", Title: "squared exponential", ofDistance: func(squared []float64) {
	floats.Scale(-0.5, squared)
	linalg.Exp(squared, squared)
}}

var exponential = Kernel{Name: "exponential", Title: "exponential", ofDistance: func(squared []float64) {
	for i, s := range squared {
		squared[i] = -math.Sqrt(s)
	}
	linalg.Exp(squared, squared)
}}

// matern is (1 + a + quadratic·a²)·exp(−a), with a = √(twiceNu·r²).
func matern(twiceNu, quadratic float64) func([]float64) {
	return func(squared []float64) {
		for i, s := range squared {
			a := math.Sqrt(twiceNu * min(s, 1e6))
			squared[i] = (1 + a + quadratic*a*a) * math.Exp(-a)
		}
	}
}
