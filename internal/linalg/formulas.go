package linalg

import "math"

// The functions here work element by element, on as many as dst has. dst may be one of the operands, unless it says otherwise.

// inVectors runs a kernel on the whole vectors of dst, and returns how many elements those have.
func inVectors(kernel formulaKernel, dst, a, b, c []float64) int {
	n := vectorPart(len(dst), 8)
	if n > 0 {
		kernel(start(dst), start(a[:n]), start(b[:n]), start(c[:n]), n, start(constantBits[:]))
	}
	return n
}

// Add sets dst to a + b.
func Add(dst, a, b []float64) {
	for i := inVectors(active.add, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] + b[i]
	}
}

// Subtract sets dst to a − b.
func Subtract(dst, a, b []float64) {
	for i := inVectors(active.sub, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] - b[i]
	}
}

// Multiply sets dst to a·b.
func Multiply(dst, a, b []float64) {
	for i := inVectors(active.mul, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}

// Divide sets dst to a/b.
func Divide(dst, a, b []float64) {
	for i := inVectors(active.div, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] / b[i]
	}
}

// Choose sets dst to a where the condition is 1, and to b where it is 0. It must be one or the other.
func Choose(dst, condition, a, b []float64) {
	for i := inVectors(active.choose, dst, condition, a, b); i < len(dst); i++ {
		if condition[i] != 0 {
			dst[i] = a[i]
		} else {
			dst[i] = b[i]
		}
	}
}

// ExpUnclamped sets dst to exp x. Unlike Exp, it reaches 0 and infinity.
func ExpUnclamped(dst, x []float64) {
	for i := inVectors(active.expUnclamped, dst, x, x, x); i < len(dst); i++ {
		dst[i] = math.Exp(x[i])
	}
}

// The kernels take logarithms of numbers between these.
const leastForLog, mostForLog = 0x1p-1021, 0x1p1021

// Log sets dst to log x. They must not overlap.
func Log(dst, x []float64) {
	n := inVectors(active.log, dst, x, x, x)
	for i, v := range x[:len(dst)] {
		if i >= n || v < leastForLog || v > mostForLog {
			dst[i] = math.Log(v)
		}
	}
}

// Log1p sets dst to log(1 + x). They must not overlap.
func Log1p(dst, x []float64) {
	Log1pOfShare(dst, x)
	for i, v := range x[:len(dst)] {
		if v <= -1 || v > mostForLog {
			dst[i] = math.Log1p(v)
		}
	}
}

// Log1pOfShare is a quicker Log1p for x from 0 to 1.
func Log1pOfShare(dst, x []float64) {
	for i := inVectors(active.log1p, dst, x, x, x); i < len(dst); i++ {
		dst[i] = math.Log1p(x[i])
	}
}

// Decay sets dst to exp −|x|, from which Softplus and Expit of both x and −x follow without overflow.
func Decay(dst, x []float64) {
	for i := inVectors(active.decay, dst, x, x, x); i < len(dst); i++ {
		dst[i] = math.Exp(-math.Abs(x[i]))
	}
}

// Softplus sets dst to log(1 + exp x), given the excess log1p(exp −|x|).
func Softplus(dst, x, excess []float64) {
	for i := inVectors(active.softplus, dst, x, excess, excess); i < len(dst); i++ {
		dst[i] = max(x[i], 0) + excess[i]
	}
}

// Expit sets dst to 1/(1 + exp −x), given the Decay of x.
func Expit(dst, x, decay []float64) {
	for i := inVectors(active.expit, dst, x, decay, decay); i < len(dst); i++ {
		dst[i] = max(math.Copysign(1, x[i]), decay[i]) / (1 + decay[i])
	}
}
