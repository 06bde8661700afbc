package density

import "gradlab/internal/script/syntax"

const loopOnX = "how often this loop runs depends on %s, so gradlab cannot differentiate it. Give it a fixed length, as in for k in range(20)."

func (t *tracer) forLoop(s *syntax.For, vars variables) outcome {
	bound := func(e syntax.Expr) *node {
		n := t.number(e, vars)
		if n.varies() {
			syntax.Fail(s, loopOnX, t.variableIn(n))
		}
		t.noteFault(t.make(opUnequal, n, t.make(opFloor, n)), syntax.Errorf(s, "range needs whole numbers."), false)
		return n
	}
	start, stop, step := bound(s.Start), bound(s.Stop), bound(s.Step)
	t.noteFault(t.not(step), syntax.Errorf(s, "range cannot count in steps of 0."), false)
	var counter *node
	goesAgain := func(pass int, _ variables) *node {
		counter = t.add(start, t.multiply(t.constant(float64(pass)), step))
		return t.choose(t.make(opLess, t.zero, step), t.make(opLess, counter, stop), t.make(opLess, stop, counter))
	}
	return t.loop(s, vars, goesAgain, func(vars variables) outcome {
		vars[s.Name] = value{number: counter}
		return t.block(s.Body, vars)
	})
}

func (t *tracer) whileLoop(s *syntax.While, vars variables) outcome {
	refuseX := func(n *node) *node {
		if n.varies() {
			syntax.Fail(s, loopOnX, t.variableIn(n))
		}
		return n
	}
	goesAgain := func(_ int, vars variables) *node { return refuseX(t.condition(s.Condition, vars)) }
	return t.loop(s, vars, goesAgain, func(vars variables) outcome {
		out := t.block(s.Body, vars)
		for _, way := range []int{breaks, returns} {
			if out[way] != nil {
				refuseX(out[way].taken)
			}
		}
		return out
	})
}

// variableIn names an input that n varies with.
func (t *tracer) variableIn(n *node) string {
	for _, part := range ordered([]*node{n}, func(n *node) bool { return !n.varies() }) {
		if part.op == opInput && part.varies() {
			return part.text
		}
	}
	return "x"
}

// loop writes out each pass. Those that only some rows take stop at t.passes, with a fault for the rows that need more.
func (t *tracer) loop(at syntax.Node, vars variables, goesAgain func(pass int, vars variables) *node, body func(variables) outcome) (out outcome) {
	leave := func(vars variables) outcome { return outcome{breaks: {t.one, vars}} }
	out[goesOn] = &path{t.one, vars}
	// running is 0 on the rows whose data alone have ended the loop.
	running, uncertain := t.one, 0
	for pass := 0; out[goesOn] != nil; pass++ {
		t.under(running, func() {
			t.follow(&out, at, func(vars variables) outcome {
				t.at = at.Where()
				again := goesAgain(pass, vars)
				if running = t.and(running, again); running != t.one {
					uncertain++
				}
				if uncertain > t.passes {
					t.noteFault(running, syntax.Errorf(at, "this loop runs too many times to be written out. Is there a formula for its result, such as lgamma(y + 1) for the logarithm of y!?"), true)
					return leave(vars)
				}
				next := t.branch(at, again, vars, body, leave)
				next[goesOn], next[continues] = t.either(next[goesOn], next[continues]), nil
				if next[goesOn] != nil && !next[goesOn].taken.varies() {
					running = t.and(running, next[goesOn].taken)
				}
				return next
			})
		})
	}
	return outcome{goesOn: t.everyExit(out), returns: out[returns]}
}

// everyExit is the path that follows a loop. Without a return in the loop, it is sure to be taken.
func (t *tracer) everyExit(out outcome) *path {
	if out[returns] == nil {
		return &path{t.one, out[breaks].variables}
	}
	return out[breaks]
}
