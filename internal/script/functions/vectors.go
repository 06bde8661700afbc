package functions

import (
	"math"

	"gradlab/internal/linalg"
)

// Map returns one of Unary for whole vectors. dst may be the argument. scratch is at least as long, and is overwritten.
func Map(name string) func(dst, a, scratch []float64) {
	switch name {
	case "exp":
		return func(dst, a, _ []float64) { linalg.ExpUnclamped(dst, a) }
	case "log":
		return func(dst, a, scratch []float64) { linalg.Log(dst, scratch[:copy(scratch, a)]) }
	case "log1p":
		return func(dst, a, scratch []float64) { linalg.Log1p(dst, scratch[:copy(scratch, a)]) }
	case "expit":
		return func(dst, a, scratch []float64) {
			linalg.Decay(scratch[:len(a)], a)
			linalg.Expit(dst, a, scratch)
		}
	case "sqrt":
		return squareRoots
	}
	f := Unary[name]
	return func(dst, a, _ []float64) {
		for i, v := range a {
			dst[i] = f(v)
		}
	}
}

func squareRoots(dst, a, _ []float64) {
	for i, v := range a {
		dst[i] = math.Sqrt(v)
	}
}

// Arithmetic has the four operators for whole vectors. dst may be either argument.
var Arithmetic = map[string]func(dst, a, b []float64){"+": linalg.Add, "-": linalg.Subtract, "*": linalg.Multiply, "/": linalg.Divide}

// Combine is Map for one of Binary. Arithmetic is quicker, for those that it has.
func Combine(name string) func(dst, a, b, scratch []float64) {
	if name == "logaddexp" {
		return logAddExps
	}
	f := Binary[name]
	return func(dst, a, b, _ []float64) {
		for i := range dst {
			dst[i] = f(a[i], b[i])
		}
	}
}

func logAddExps(dst, a, b, scratch []float64) {
	excess := scratch[:len(dst)]
	linalg.Subtract(excess, a, b)
	linalg.Decay(excess, excess)
	linalg.Log1pOfShare(excess, excess)
	for i := range dst {
		if a[i] == b[i] {
			excess[i] = math.Ln2
		}
		dst[i] = max(a[i], b[i]) + excess[i]
	}
}

// Affine sets dst to scale·a + shift.
func Affine(dst, a []float64, scale, shift float64) {
	for i, v := range a[:len(dst)] {
		dst[i] = scale*v + shift
	}
}

// Select sets dst to yes where the condition is not 0, and to no elsewhere. dst may be any of the three.
func Select(dst, condition, yes, no []float64) {
	for i := range dst {
		if condition[i] != 0 {
			dst[i] = yes[i]
		} else {
			dst[i] = no[i]
		}
	}
}

// AddScaled sets dst to α·a + β·b.
func AddScaled(dst []float64, alpha float64, a []float64, beta float64, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = alpha*a[i] + beta*b[i]
	}
}

// AddProduct sets dst to α·a·b + β·c.
func AddProduct(dst []float64, alpha float64, a, b []float64, beta float64, c []float64) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for i := range dst {
		dst[i] = alpha*a[i]*b[i] + beta*c[i]
	}
}
