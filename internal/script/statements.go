package script

import (
	"math"
	"slices"

	"gradlab/internal/script/syntax"
)

// loop is a for or a while. rounds is the slot that counts how often it has gone round.
type loop struct {
	syntax.Node
	rounds     int
	next, exit *label
	hasBreak   *bool
}

func (c *compiler) block(body []syntax.Stmt) {
	for _, statement := range body {
		c.count(statement)
		kept := len(c.temporaries)
		c.statement(statement)
		c.release(kept)
	}
}

// branch compiles a block that may not run, and says whether it can run to its end.
func (c *compiler) branch(body []syntax.Stmt) (endsNormally bool) {
	s, before := c.scope, c.scope.unreachable
	s.depth++
	c.block(body)
	s.depth--
	endsNormally, s.unreachable = !s.unreachable, before
	return endsNormally
}

func (c *compiler) statement(statement syntax.Stmt) {
	switch s := statement.(type) {
	case *syntax.Def:
		c.define(s)
	case *syntax.Return:
		c.returnStatement(s)
	case *syntax.Assign:
		v := c.expression(s.Value)
		if len(s.Targets) > 1 {
			v = c.snapshot(s, v).shared()
		}
		for _, target := range s.Targets {
			c.assign(target, v)
		}
	case *syntax.Discard:
		c.expression(s.Call)
	case *syntax.If:
		c.ifStatement(s)
	case *syntax.While:
		c.whileLoop(s)
	case *syntax.For:
		c.forLoop(s)
	case *syntax.Break:
		innermost := c.loops[len(c.loops)-1]
		c.jump(innermost.exit)
		*innermost.hasBreak, c.scope.unreachable = true, true
	case *syntax.Continue:
		c.jump(c.loops[len(c.loops)-1].next)
		c.scope.unreachable = true
	}
}

func (c *compiler) assign(target syntax.Expr, v value) {
	c.count(target)
	tuple, isTuple := target.(*syntax.Tuple)
	if !isTuple {
		c.set(target, target.(*syntax.Name).Name, v)
		return
	}
	if len(v.items) != len(tuple.Items) {
		syntax.Fail(target, "there are %d names on the left of =, but the right is %s.", len(tuple.Items), v)
	}
	for i, item := range v.items {
		c.assign(tuple.Items[i], item)
	}
}

func (c *compiler) ifStatement(s *syntax.If) {
	var otherwise, end label
	c.jumpIf(c.condition(s.Condition), false, &otherwise)
	thenEnds := c.branch(s.Then)
	if len(s.Else) > 0 {
		c.jump(&end)
	}
	c.place(&otherwise)
	elseEnds := c.branch(s.Else)
	c.place(&end)
	c.scope.unreachable = !thenEnds && !elseEnds
}

// repeat compiles a loop. begin emits what each round starts with, which leaves by the exit when the loop is over.
func (c *compiler) repeat(at syntax.Node, body []syntax.Stmt, begin func(l loop)) (hasBreak bool) {
	l := loop{at, c.newSlot(at, numberKind).slot, &label{}, &label{}, &hasBreak}
	c.emit(func(m *machine) { m.numbers[l.rounds] = 0 })
	around, start := slices.Concat(c.loops, []loop{l}), len(c.code)
	if len(around) > maxLoopNesting {
		syntax.Fail(at, "more than %d loops are nested here, with those of the functions that lead here.", maxLoopNesting)
	}
	c.loops = around
	c.scope.depth++
	begin(l)
	c.scope.depth--
	c.branch(body)
	c.place(l.next)
	c.emit(func(m *machine) {
		m.numbers[l.rounds]++
		m.next = start
		m.checkBudget(around)
	})
	c.place(l.exit)
	c.loops = around[:len(around)-1]
	return hasBreak
}

func (c *compiler) whileLoop(s *syntax.While) {
	var condition value
	hasBreak := c.repeat(s, s.Body, func(l loop) {
		condition = c.condition(s.Condition)
		c.jumpIf(condition, false, l.exit)
	})
	if condition.known && condition.number != 0 && !hasBreak {
		c.scope.unreachable = true
	}
}

func (c *compiler) forLoop(s *syntax.For) {
	bound := func(e syntax.Expr) int {
		v := c.snapshot(e, c.number(e, "range"))
		c.verify(func(bound float64) {
			if bound != math.Trunc(bound) || math.IsInf(bound, 0) {
				syntax.Fail(e, "range takes whole numbers, and not %g. int(…) drops a fraction.", bound)
			}
			if bound == 0 && e == s.Step {
				syntax.Fail(e, "a range cannot go in steps of 0.")
			}
		}, v)
		return v.slot
	}
	start, stop, step := bound(s.Start), bound(s.Stop), bound(s.Step)
	c.repeat(s, s.Body, func(l loop) {
		counter := c.newSlot(s, numberKind)
		slot := counter.slot
		c.emit(func(m *machine) {
			m.numbers[slot] = m.numbers[start] + m.numbers[l.rounds]*m.numbers[step]
			if (m.numbers[stop]-m.numbers[slot])*m.numbers[step] <= 0 {
				m.next = l.exit.at
			}
		})
		c.set(s, s.Name, counter)
	})
}

// verify applies a test that may fail to a number: now if it is known, and otherwise whenever the code gets here.
func (c *compiler) verify(test func(float64), v value) {
	if slot := v.slot; v.known {
		test(v.number)
	} else {
		c.emit(func(m *machine) { test(m.numbers[slot]) })
	}
}
