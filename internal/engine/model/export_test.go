package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// KernelsForTests adds two that no fast path for distances may serve: one is not stationary, and one is not isotropic.
var KernelsForTests = append(slices.Clone(Kernels),
	Kernel{Name: "growing", function: &function{ofPoints: func(a, b []float64) float64 {
		return (1 + floats.Dot(a, b)) * math.Exp(-math.Pow(floats.Distance(a, b, 2), 2)/2)
	}}},
	Kernel{Name: "stretched", function: &function{ofPoints: func(a, b []float64) float64 {
		return math.Exp(-math.Abs(a[0]-b[0]) - floats.Distance(a, b, 1))
	}}},
)
