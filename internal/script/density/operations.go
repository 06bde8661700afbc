package density

import (
	"math"

	"gradlab/internal/linalg"
	"gradlab/internal/script/functions"
)

// operation is a function of up to three numbers.
type operation struct {
	// name is what a script calls it.
	name   string
	scalar func(a, b, c float64) float64
	// vector does the same for a block of rows. dst is none of the operands.
	vector func(dst, a, b, c []float64)
	// cost is about its time for a row, in additions.
	cost int
	// boolean says that its value is 0 or 1.
	boolean bool
}

// The costs of a function that has a vector kernel, and of one that is called for each row.
const kernelCost, callCost = 8, 60

func unary(name string, f func(float64) float64) *operation {
	return &operation{name: name, cost: callCost, scalar: func(a, _, _ float64) float64 { return f(a) }, vector: func(dst, a, _, _ []float64) {
		for i := range dst {
			dst[i] = f(a[i])
		}
	}}
}

func binary(name string, f func(a, b float64) float64) *operation {
	return &operation{name: name, cost: callCost, scalar: func(a, b, _ float64) float64 { return f(a, b) }, vector: func(dst, a, b, _ []float64) {
		for i := range dst {
			dst[i] = f(a[i], b[i])
		}
	}}
}

// named is one of the language's own functions or operators.
func named(name string) *operation {
	if f, is := functions.Unary[name]; is {
		return unary(name, f)
	}
	return binary(name, functions.Binary[name])
}

func (op *operation) costing(cost int) *operation {
	op.cost = cost
	return op
}

func (op *operation) withUnary(kernel func(dst, a []float64)) *operation {
	op.vector = func(dst, a, _, _ []float64) { kernel(dst, a) }
	return op.costing(kernelCost)
}

func (op *operation) withBinary(kernel func(dst, a, b []float64)) *operation {
	op.vector = func(dst, a, b, _ []float64) { kernel(dst, a, b) }
	return op.costing(1)
}

func comparison(name string) *operation {
	op := named(name).costing(kernelCost)
	op.boolean = true
	return op
}

// These have no arguments.
var opConstant, opInput, opMissing = &operation{}, &operation{}, &operation{}

var (
	opAdd, opSubtract    = named("+").withBinary(linalg.Add), named("-").withBinary(linalg.Subtract)
	opMultiply, opDivide = named("*").withBinary(linalg.Multiply), named("/").withBinary(linalg.Divide)

	opPower, opRemainder, opFloorDivide = named("**"), named("%"), named("//")

	opLess, opAtMost, opEqual, opUnequal = comparison("<"), comparison("<="), comparison("=="), comparison("!=")

	opExp, opLog, opLog1p = named("exp").withUnary(linalg.ExpUnclamped), named("log").withUnary(linalg.Log), named("log1p").withUnary(linalg.Log1p)

	opExpm1, opSin, opCos, opTan, opTanh = named("expm1"), named("sin"), named("cos"), named("tan"), named("tanh")
	opLgamma, opLogNdtr                  = named("lgamma"), named("log_ndtr")

	opSqrt, opAbs        = named("sqrt").costing(kernelCost), named("abs").costing(kernelCost)
	opSign, opFloor      = named("sign").costing(kernelCost), named("floor").costing(kernelCost)
	opMinimum, opMaximum = named("minimum").costing(kernelCost), named("maximum").costing(kernelCost)

	// opChoose is b if a else c, for a boolean a.
	opChoose = &operation{name: "where", cost: 1, vector: linalg.Choose, scalar: func(a, b, c float64) float64 {
		if a != 0 {
			return b
		}
		return c
	}}
)

// These are functions of their first argument. A second one is a part of the work that they share with others.
var (
	opDecay  = unary("exp", func(a float64) float64 { return math.Exp(-math.Abs(a)) }).withUnary(linalg.Decay)
	opExcess = named("log1p").withUnary(linalg.Log1pOfShare)

	opSoftplus = binary("logaddexp", func(a, excess float64) float64 { return max(a, 0) + excess }).withBinary(linalg.Softplus)
	opExpit    = binary("expit", func(a, decay float64) float64 { return max(math.Copysign(1, a), decay) / (1 + decay) }).withBinary(linalg.Expit)

	opMills, opMillsExcess = binary("log_ndtr", inverseMills), binary("log_ndtr", millsExcess)
	opDigamma, opTrigamma  = unary("lgamma", digamma), unary("lgamma", trigamma)
)

// opLogAddExp's third argument is the excess over the greater of the other two.
var opLogAddExp = &operation{name: "logaddexp", cost: kernelCost, scalar: logAddExp, vector: func(dst, a, b, excess []float64) {
	for i := range dst {
		dst[i] = logAddExp(a[i], b[i], excess[i])
	}
}}

// plainFunctions are those of one number that need no more than their operation.
var plainFunctions = []*operation{opExp, opExpm1, opSin, opCos, opTan, opTanh, opLgamma, opLogNdtr, opSqrt, opAbs, opSign, opFloor}
