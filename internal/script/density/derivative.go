package density

// derivative is that of n in one input. It serves for a script's own nodes and for their first derivatives.
// At a corner it is the mean of the two slopes.
func (g *graph) derivative(n, by *node) *node {
	if !n.varies() {
		return g.zero
	}
	d := g.derivatives[[2]*node{n, by}]
	if d == nil {
		d = g.differentiate(n, by)
		g.derivatives[[2]*node{n, by}] = d
	}
	return d
}

// chain is slope·factor, where a slope that is plainly 0 stays so.
func (g *graph) chain(slope, factor *node) *node {
	if slope.is(0) {
		return g.zero
	}
	return g.multiply(slope, factor)
}

// steepChain is chain for a factor that may be infinite where the slope is 0, as in sqrt(maximum(x, 0)).
func (g *graph) steepChain(slope, factor *node) *node {
	return g.choose(slope, g.chain(slope, factor), g.zero)
}

func (g *graph) differentiate(n, by *node) *node {
	if n == by {
		return g.one
	}
	if n.op == opInput || n.op.boolean || n.op == opSign || n.op == opFloor || n.op == opFloorDivide {
		return g.zero
	}
	a, b := n.args[0], n.args[1]
	d := func(arg int) *node {
		slope := g.derivative(n.args[arg], by)
		g.at = n.Pos
		return slope
	}
	switch n.op {
	case opAdd:
		return g.add(d(0), d(1))
	case opSubtract:
		return g.subtract(d(0), d(1))
	case opMultiply:
		if a == b {
			return g.chain(g.chain(d(0), g.constant(2)), a)
		}
		return g.add(g.chain(d(0), b), g.chain(d(1), a))
	case opDivide:
		return g.quotient(g.subtract(d(0), g.chain(d(1), n)), b)
	case opRemainder:
		return g.subtract(d(0), g.chain(d(1), g.make(opFloorDivide, a, b)))
	case opPower:
		byBase := g.steepChain(d(0), g.steepChain(b, g.power(a, g.subtract(b, g.one))))
		return g.add(byBase, g.chain(d(1), g.steepChain(n, g.log(a))))
	case opChoose:
		return g.choose(a, d(1), d(2))
	case opMinimum:
		return g.slopeOfLesser(a, b, d(0), d(1))
	case opMaximum:
		return g.slopeOfLesser(a, b, d(1), d(0))
	case opLogAddExp:
		gap := g.subtract(a, b)
		return g.add(g.chain(d(0), g.expit(gap)), g.chain(d(1), g.expit(g.negate(gap))))
	case opLog:
		return g.quotient(d(0), a)
	case opLog1p:
		return g.quotient(d(0), g.add(g.one, a))
	case opSqrt:
		return g.steepChain(d(0), g.divide(g.constant(0.5), n))
	}
	return g.chain(d(0), g.slopeOf(n))
}

func (g *graph) quotient(slope, by *node) *node {
	if slope.is(0) {
		return g.zero
	}
	return g.divide(slope, by)
}

func (g *graph) slopeOfLesser(a, b, da, db *node) *node {
	level := g.chain(g.add(da, db), g.constant(0.5))
	return g.choose(g.make(opLess, a, b), da, g.choose(g.make(opLess, b, a), db, level))
}

// slopeOf is that of a function of one number, in that number.
func (g *graph) slopeOf(n *node) *node {
	a := n.args[0]
	switch n.op {
	case opExp:
		return n
	case opExpm1:
		return g.make(opExp, a)
	case opSin:
		return g.make(opCos, a)
	case opCos:
		return g.negate(g.make(opSin, a))
	case opTan:
		return g.add(g.one, g.multiply(n, n))
	case opTanh:
		return g.subtract(g.one, g.multiply(n, n))
	case opAbs:
		return g.make(opSign, a)
	case opSoftplus:
		return g.expit(a)
	case opExpit:
		return g.multiply(n, g.expit(g.negate(a)))
	case opLgamma:
		return g.make(opDigamma, a)
	case opDigamma:
		return g.make(opTrigamma, a)
	case opLogNdtr:
		return g.make(opMills, a, n)
	case opMills:
		return g.negate(g.multiply(n, g.make(opMillsExcess, a, n)))
	}
	panic("density: no derivative of " + n.op.name)
}
