package functions

import "math"

// Map returns one of Unary for whole vectors. dst may be the argument.
func Map(name string) func(dst, a []float64) {
	if name == "sqrt" {
		return squareRoots
	}
	f := Unary[name]
	return func(dst, a []float64) {
		for i, v := range a[:len(dst)] {
			dst[i] = f(v)
		}
	}
}

var combinations = map[string]func(dst, a, b []float64){"+": add, "-": subtract, "*": multiply, "/": divide}

// Combine returns one of Binary for whole vectors. dst may be either argument.
func Combine(name string) func(dst, a, b []float64) {
	if fast := combinations[name]; fast != nil {
		return fast
	}
	f := Binary[name]
	return func(dst, a, b []float64) {
		for i := range dst {
			dst[i] = f(a[i], b[i])
		}
	}
}

// Affine sets dst to scale·a + shift.
func Affine(dst, a []float64, scale, shift float64) {
	for i, v := range a[:len(dst)] {
		dst[i] = scale*v + shift
	}
}

func squareRoots(dst, a []float64) {
	for i, v := range a[:len(dst)] {
		dst[i] = math.Sqrt(v)
	}
}

func add(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func subtract(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

func multiply(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func divide(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] / b[i]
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
