package density

// The methods here keep a density's logarithm finite where the density itself overflows or rounds to 0 or 1.

// decay is exp −|a|, which a shares with −a.
func (g *graph) decay(a *node) *node {
	if negated(a) != nil {
		a = negated(a)
	}
	return g.make(opDecay, a)
}

func (g *graph) excess(a *node) *node { return g.make(opExcess, g.decay(a)) }

// softplus is log(1 + exp a).
func (g *graph) softplus(a *node) *node { return g.make(opSoftplus, a, g.excess(a)) }

func (g *graph) expit(a *node) *node { return g.make(opExpit, a, g.decay(a)) }

func (g *graph) logAddExp(a, b *node) *node {
	a, b = inOrder(a, b)
	if a.is(0) {
		return g.softplus(b)
	}
	return g.make(opLogAddExp, a, b, g.excess(g.subtract(a, b)))
}

func (g *graph) log(a *node) *node {
	switch {
	case !a.varies():
	case g.logOfPositive(a) != nil:
		return g.logOfPositive(a)
	case a.op == opSubtract && a.args[0].is(1) && a.args[1].op == opExp:
		return g.make(opLog, g.negate(g.make(opExpm1, a.args[1].args[0])))
	}
	return g.make(opLog, a)
}

func (g *graph) log1p(a *node) *node {
	switch minus := negated(a); {
	case !a.varies():
	case g.logOfPositive(a) != nil:
		return g.softplus(g.logOfPositive(a))
	case minus != nil && minus.op == opExpit:
		return g.log(g.subtract(g.one, minus))
	}
	return g.make(opLog1p, a)
}

// logOfPositive takes the logarithm into sums, products and powers of exponentials and positive numbers. For anything else it is nil.
func (g *graph) logOfPositive(n *node) *node {
	log, known := g.logarithms[n]
	if !known {
		log = g.expandLog(n)
		g.logarithms[n] = log
	}
	return log
}

func (g *graph) expandLog(n *node) *node {
	both := func(combine func(a, b *node) *node) *node {
		a, b := g.logOfPositive(n.args[0]), g.logOfPositive(n.args[1])
		if a == nil || b == nil {
			return nil
		}
		return combine(a, b)
	}
	timesLog := func(factor *node) *node {
		if log := g.logOfPositive(n.args[0]); log != nil {
			return g.multiply(factor, log)
		}
		return nil
	}
	switch n.op {
	case opConstant, opInput:
		if n.number() > 0 || (n.depends == onParameters && n.text != meanName) {
			return g.make(opLog, n)
		}
	case opExp:
		return n.args[0]
	case opExpit:
		return g.negate(g.softplus(g.negate(n.args[0])))
	case opAdd:
		return both(g.logAddExp)
	case opMultiply:
		return both(g.add)
	case opDivide:
		return both(g.subtract)
	case opSqrt:
		return timesLog(g.constant(0.5))
	case opPower:
		return timesLog(n.args[1])
	}
	return nil
}
