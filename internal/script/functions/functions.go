// Package functions has what a script's operators and functions do to numbers. Each has NumPy's meaning, also for NaN and the infinities.
package functions

import (
	"math"
	"math/bits"
)

// Constants are the numbers that have names.
var Constants = map[string]float64{"pi": math.Pi, "inf": math.Inf(1), "nan": math.NaN()}

// Unary has the functions of one number.
var Unary = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log1p": math.Log1p, "expm1": math.Expm1, "expit": expit,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "tanh": math.Tanh, "abs": math.Abs, "sign": sign,
	"lgamma": lgamma, "log_ndtr": logNdtr, "floor": math.Floor,
}

// Binary has the functions of two numbers, and the operators. A comparison gives 0 or 1.
var Binary = map[string]func(a, b float64) float64{
	"+":  func(a, b float64) float64 { return a + b },
	"-":  func(a, b float64) float64 { return a - b },
	"*":  func(a, b float64) float64 { return a * b },
	"/":  func(a, b float64) float64 { return a / b },
	"**": math.Pow,
	"//": floorDivide,
	"%":  remainder,
	"<":  func(a, b float64) float64 { return Truth(a < b) },
	"<=": func(a, b float64) float64 { return Truth(a <= b) },
	">":  func(a, b float64) float64 { return Truth(a > b) },
	">=": func(a, b float64) float64 { return Truth(a >= b) },
	"==": func(a, b float64) float64 { return Truth(a == b) },
	"!=": func(a, b float64) float64 { return Truth(a != b) },
	"&":  func(a, b float64) float64 { return Truth(a != 0 && b != 0) },
	"|":  func(a, b float64) float64 { return Truth(a != 0 || b != 0) },

	"minimum":   func(a, b float64) float64 { return min(a, b) },
	"maximum":   func(a, b float64) float64 { return max(a, b) },
	"logaddexp": logAddExp,
}

// Truth is 1 for true, and 0 for false.
func Truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func expit(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return math.Abs(x)
	}
	return math.Copysign(1, x)
}

func lgamma(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Inf(1)
	}
	value, _ := math.Lgamma(x)
	return value
}

// logNdtr is log Φ(x). Far to the left, where Φ underflows, it takes Laplace's continued fraction for φ/Φ.
func logNdtr(x float64) float64 {
	switch {
	case x > 0:
		return math.Log1p(-math.Erfc(x/math.Sqrt2) / 2)
	case x > -20:
		return math.Log(math.Erfc(-x/math.Sqrt2) / 2)
	}
	ratio := -x
	for k := 10.0; k > 0; k-- {
		ratio = -x + k/ratio
	}
	return -x*x/2 - math.Log(ratio*math.Sqrt(2*math.Pi))
}

func logAddExp(a, b float64) float64 {
	if a == b { // which includes two infinities of one sign, whose difference is NaN
		return a + math.Ln2
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}

// mod is math.Mod. That takes a round for each bit of the quotient, which would let a loop outlast its budget many times over.
func mod(a, b float64) float64 {
	if !(math.Abs(a) > math.Abs(b)) || b == 0 || math.IsInf(a, 0) {
		return math.Mod(a, b)
	}
	fractionA, exponentA := math.Frexp(math.Abs(a))
	fractionB, exponentB := math.Frexp(math.Abs(b))
	divisor := uint64(fractionB * 0x1p53)
	rest := uint64(fractionA*0x1p53) % divisor
	for gap := exponentA - exponentB; gap > 0; gap -= 63 {
		shift := min(gap, 63)
		rest = bits.Rem64(rest>>(64-shift), rest<<shift, divisor)
	}
	return math.Copysign(math.Ldexp(float64(rest), exponentB-53), a)
}

// remainder has the divisor's sign.
func remainder(a, b float64) float64 {
	r := mod(a, b)
	if r != 0 && (r < 0) != (b < 0) {
		return r + b
	}
	return r
}

func floorDivide(a, b float64) float64 {
	if b == 0 {
		return a / b
	}
	r := mod(a, b)
	return math.Round((a-r)/b) - Truth(r != 0 && (r < 0) != (b < 0))
}
