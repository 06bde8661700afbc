package density

import "math"

// The methods here make arithmetic simpler as they build it. What does not vary with x is rounded just as the script has it.

// negated returns a if n is −a, and otherwise nil.
func negated(n *node) *node {
	if n.op == opMultiply && n.args[0].is(-1) {
		return n.args[1]
	}
	return nil
}

// inOrder puts first the operand that varies with less, so that a + b and b + a are one node.
func inOrder(a, b *node) (first, second *node) {
	if a.depends > b.depends || (a.depends == b.depends && a.id > b.id) {
		return b, a
	}
	return a, b
}

func (g *graph) negate(a *node) *node { return g.multiply(g.constant(-1), a) }

func (g *graph) add(a, b *node) *node {
	a, b = inOrder(a, b)
	switch {
	case a.is(0):
		return b
	case negated(b) != nil:
		return g.subtract(a, negated(b))
	case negated(a) != nil:
		return g.subtract(b, negated(a))
	}
	return g.make(opAdd, a, b)
}

func (g *graph) subtract(a, b *node) *node {
	switch {
	case b.is(0):
		return a
	case a.is(0) && b.varies():
		return g.negate(b)
	case negated(b) != nil:
		return g.add(a, negated(b))
	case a.is(1) && b.op == opExpit:
		return g.expit(g.negate(b.args[0]))
	}
	return g.make(opSubtract, a, b)
}

// multiply gathers the factors that do not vary with x, so that their product is worked out beforehand.
func (g *graph) multiply(a, b *node) *node {
	a, b = inOrder(a, b)
	switch {
	case a.is(1):
		return b
	case !a.varies() && b.varies() && b.op == opMultiply && !b.args[0].varies():
		return g.multiply(g.multiply(a, b.args[0]), b.args[1])
	}
	return g.make(opMultiply, a, b)
}

func (g *graph) divide(a, b *node) *node {
	if a.varies() && !b.varies() {
		return g.multiply(g.make(opDivide, g.one, b), a)
	}
	if b.op == opAdd && b.args[0].is(1) && b.args[1].op == opExp && b.varies() {
		odds := b.args[1]
		if a == odds {
			return g.expit(odds.args[0])
		}
		return g.multiply(a, g.expit(g.negate(odds.args[0])))
	}
	return g.make(opDivide, a, b)
}

func (g *graph) power(a, b *node) *node {
	const mostFactors = 16
	switch k := b.number(); {
	case !b.isConstant() || !a.varies():
	case k == 0:
		return g.one
	case k == 0.5:
		return g.make(opSqrt, a)
	case k != math.Floor(k) || math.Abs(k) > mostFactors:
	case k < 0:
		return g.divide(g.one, g.power(a, g.constant(-k)))
	default:
		half := math.Floor(k / 2)
		if half == 0 {
			return a
		}
		return g.multiply(g.power(a, g.constant(half)), g.power(a, g.constant(k-half)))
	}
	return g.make(opPower, a, b)
}

func (g *graph) isBoolean(n *node) bool {
	return n.op.boolean || n == g.zero || n == g.one || g.booleans[n]
}

// truth is 1 where Python takes a for true, and otherwise 0.
func (g *graph) truth(a *node) *node {
	if g.isBoolean(a) {
		return a
	}
	return g.make(opUnequal, a, g.zero)
}

// choose is a if the condition holds, and otherwise b. Nothing of the other one reaches its value.
func (g *graph) choose(condition, a, b *node) *node {
	condition = g.truth(condition)
	switch {
	case condition == g.one || a == b:
		return a
	case condition == g.zero:
		return b
	case a == g.one && b == g.zero:
		return condition
	// Where both go through one function, the choice comes first and the function is called once.
	case a.op != b.op || !a.varies() || !b.varies():
	case a.op == opMultiply && a.args[0] == b.args[0] && !a.args[0].varies():
		return g.multiply(a.args[0], g.choose(condition, a.args[1], b.args[1]))
	case a.op == opSoftplus:
		return g.softplus(g.choose(condition, a.args[0], b.args[0]))
	case a.op == opExpit:
		return g.expit(g.choose(condition, a.args[0], b.args[0]))
	case a.op == opLogNdtr:
		return g.make(opLogNdtr, g.choose(condition, a.args[0], b.args[0]))
	}
	chosen := g.make(opChoose, condition, a, b)
	g.booleans[chosen] = g.isBoolean(a) && g.isBoolean(b)
	return chosen
}

func (g *graph) and(a, b *node) *node { return g.choose(a, g.truth(b), g.zero) }
func (g *graph) or(a, b *node) *node  { return g.choose(a, g.one, g.truth(b)) }
func (g *graph) not(a *node) *node    { return g.choose(a, g.zero, g.one) }
