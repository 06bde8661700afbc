package script

import (
	"math"

	"gradlab/internal/script/syntax"
)

const maxTuple = 16

func (c *compiler) expression(expression syntax.Expr) value {
	c.count(expression)
	switch e := expression.(type) {
	case *syntax.Number:
		return c.constant(e, e.Value)
	case *syntax.Name:
		return c.lookUp(e)
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Logical:
		return c.logical(e)
	case *syntax.Compare:
		return c.compare(e)
	case *syntax.Conditional:
		return c.conditional(e)
	case *syntax.Call:
		return c.call(e)
	case *syntax.Attribute:
		return c.attribute(e)
	case *syntax.Index:
		return c.index(e)
	case *syntax.Tuple:
		return c.tuple(e)
	}
	return value{}
}

// number compiles an expression that its user needs to be a number.
func (c *compiler) number(e syntax.Expr, user string) value {
	v := c.expression(e)
	if v.kind != numberKind {
		syntax.Fail(e, "%s needs a number, but this is %s.", user, v)
	}
	return v
}

func (c *compiler) condition(e syntax.Expr) value {
	v := c.expression(e)
	if v.kind.isVector() {
		syntax.Fail(e, "this condition is a vector, so it is not simply true or false. where(condition, a, b) chooses element by element, "+
			"with & and | for and and or. For one random number, write uniform(1).")
	}
	if v.kind != numberKind {
		syntax.Fail(e, "a condition must be a number or a comparison, but this is %s.", v)
	}
	return v
}

func (c *compiler) unary(e *syntax.Unary) value {
	if e.Op == "not" {
		return c.operator(e, "==", c.condition(e.Operand), c.constant(e, 0))
	}
	v := c.expression(e.Operand)
	requireNumeric(e, "the sign "+e.Op, v)
	switch {
	case e.Op == "~" && v.boolean && v.kind.isVector():
		return c.operator(e, "==", v, c.constant(e, 0))
	case e.Op == "~":
		syntax.Fail(e, "~ turns a comparison of vectors round. For a number, write not.")
	case v.boolean:
		syntax.Fail(e, "NumPy gives no sign to a comparison. Write %s1 * (…), or use where.", e.Op)
	case e.Op == "-":
		return c.operator(e, "*", c.constant(e, -1), v)
	}
	return v
}

func (c *compiler) logical(e *syntax.Logical) value {
	var end label
	result := c.newSlot(e, numberKind)
	result.boolean = true
	c.move(&result, c.condition(e.Left))
	c.jumpIf(result, e.Op == "or", &end)
	c.move(&result, c.condition(e.Right))
	c.place(&end)
	return result
}

func (c *compiler) compare(e *syntax.Compare) value {
	left := c.expression(e.Operands[0])
	if len(e.Ops) == 1 {
		return c.operator(e, e.Ops[0], left, c.expression(e.Operands[1]))
	}
	var end label
	result := c.newSlot(e, numberKind)
	result.boolean = true
	for i, op := range e.Ops {
		right := c.expression(e.Operands[i+1])
		if left.kind.isVector() || right.kind.isVector() {
			syntax.Fail(e, "comparisons of vectors cannot be chained. Write (a < b) & (b < c).")
		}
		c.move(&result, c.operator(e, op, left, right))
		c.jumpIf(result, false, &end)
		left = right
	}
	c.place(&end)
	return result
}

func (c *compiler) conditional(e *syntax.Conditional) value {
	var otherwise, end label
	c.jumpIf(c.condition(e.Condition), false, &otherwise)
	then := c.expression(e.Then)
	result := c.holder(e, then)
	c.move(&result, then)
	c.jump(&end)
	c.place(&otherwise)
	other := c.expression(e.Else)
	if !result.hasKindOf(other) {
		syntax.Fail(e, "this gives %s if its condition holds, and %s if not. They must be of one kind.%s", then, other, adviceOnMixing(then, other))
	}
	c.move(&result, other)
	c.place(&end)
	result.spare = true
	return result
}

// tuple copies what it is given, so that a, b = b, a is a swap.
func (c *compiler) tuple(e *syntax.Tuple) value {
	tuple := value{kind: tupleKind}
	for _, item := range e.Items {
		v := c.expression(item)
		if v.kind == tupleKind || len(tuple.items) == maxTuple {
			syntax.Fail(item, "a tuple holds up to %d numbers, vectors and points, and no other tuple.", maxTuple)
		}
		if !v.spare {
			v = c.snapshot(item, v)
		}
		tuple.items = append(tuple.items, v)
	}
	return tuple
}

func (c *compiler) index(e *syntax.Index) value {
	of, at := c.expression(e.Of), c.number(e.At, "an index")
	switch {
	case of.kind == tupleKind && at.known:
		return of.items[elementAt(e, at.number, len(of.items))]
	case of.kind == tupleKind:
		syntax.Fail(e, "an index of a tuple must be a plain number, such as 0.")
	case of.kind == pointKind:
		syntax.Fail(e, "a point has no elements, but its vectors have: write .w before the bracket.")
	case !of.kind.isVector():
		syntax.Fail(e, "only a vector has elements, and this is %s.", of)
	}
	vector, place := of.slot, at.slot
	return c.computed(e, func(m *machine) float64 {
		return m.vectors[vector][elementAt(e, m.numbers[place], len(m.vectors[vector]))]
	})
}

// elementAt counts a negative index from the end, as Python does.
func elementAt(at syntax.Node, index float64, length int) int {
	if index != math.Trunc(index) {
		syntax.Fail(at, "an index must be a whole number, and not %g. int(…) drops a fraction.", index)
	}
	if index < -float64(length) || index >= float64(length) {
		syntax.Fail(at, "there is no element %g: here there are %d, which count from 0.", index, length)
	}
	return (int(index) + length) % length
}

var partsOfPoint = []string{"w", "x", "f", "e", "log_density", "gradient"}

func (c *compiler) attribute(e *syntax.Attribute) value {
	of := c.expression(e.Of)
	if of.kind != pointKind {
		panic(c.notAPoint(e, of))
	}
	slot := of.slot
	view := func(k kind, part func(*machine, *point) []float64) value {
		v := c.newView(k)
		to := v.slot
		c.emit(func(m *machine) { m.vectors[to] = part(m, m.points[slot]) })
		return v
	}
	if e.Name == "e" || e.Name == "gradient" {
		of.origin.root().gradientRead, c.readsGradient = true, true
	}
	switch e.Name {
	case "w":
		return view(likeW, func(_ *machine, p *point) []float64 { return p.W })
	case "x":
		return view(likeX, (*machine).xOf)
	case "e":
		return view(likeW, (*machine).eOf)
	case "gradient":
		return view(likeW, (*machine).gradientOf)
	case "f":
		return c.computed(e, func(m *machine) float64 { return m.points[slot].F })
	case "log_density":
		return c.computed(e, func(m *machine) float64 { return m.logDensityOf(m.points[slot]) })
	}
	panic(syntax.Errorf(e, "a point has no .%s.%s It has w, x, f, e, log_density and gradient.", e.Name, syntax.Suggest(e.Name, partsOfPoint)))
}
