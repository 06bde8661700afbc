package script

import (
	"slices"

	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

// product is a number times one or two vectors, which is not yet worked out. Most of a step is sums of such products, and
// on a short vector an instruction costs more than its arithmetic. So a sum takes its products in with it, in one pass.
type product struct {
	scale   value
	factors []value
}

// term compiles an expression like any other, but may leave a product pending. Only the functions here take one.
func (c *compiler) term(expression syntax.Expr) value {
	e, isBinary := expression.(*syntax.Binary)
	if !isBinary {
		return c.expression(expression)
	}
	c.count(e)
	if power, isNumber := e.Right.(*syntax.Number); e.Op == "**" && isNumber && power.Value == 2 {
		base := c.expression(e.Left)
		requireNumeric(e, "the operator **", base)
		base.boolean = false
		return c.multiply(e, "*", base, base)
	}
	switch e.Op {
	case "*", "/":
		return c.multiply(e, e.Op, c.term(e.Left), c.term(e.Right))
	case "+", "-":
		return c.add(e, e.Op, c.term(e.Left), c.term(e.Right))
	}
	return c.operator(e, e.Op, c.expression(e.Left), c.expression(e.Right))
}

func (c *compiler) binary(e *syntax.Binary) value {
	if e.Op == "/" { // in full, since a product with the inverse may round a whole number down
		return c.operator(e, e.Op, c.expression(e.Left), c.expression(e.Right))
	}
	return c.settle(e, c.term(e))
}

// settle works out a pending product.
func (c *compiler) settle(at syntax.Node, v value) value {
	p := v.pending
	if p == nil {
		return v
	}
	if v = p.factors[0]; len(p.factors) == 2 {
		v = c.combine(at, "*", v, p.factors[1])
	}
	if len(p.factors) == 2 && p.scale.isOne() {
		return v
	}
	return c.combine(at, "*", p.scale, v)
}

func (v value) isOne() bool { return v.known && v.number == 1 }

func (c *compiler) productOf(at syntax.Node, v value) product {
	switch {
	case v.pending != nil:
		return *v.pending
	case v.kind == numberKind:
		return product{scale: v}
	}
	v.boolean = false // a product counts a comparison as 0 or 1
	return product{c.constant(at, 1), []value{v}}
}

func factorsIn(v value) int {
	if v.pending != nil {
		return len(v.pending.factors)
	}
	return int(functions.Truth(v.kind.isVector()))
}

func (c *compiler) multiply(at syntax.Node, op string, a, b value) value {
	k := commonKind(at, "the operator "+op, a, b)
	if k == numberKind || (a.steady && b.steady) || (a.boolean && b.boolean) || (op == "/" && b.kind != numberKind) {
		return c.operator(at, op, c.settle(at, a), c.settle(at, b))
	}
	if factorsIn(a) == 2 && b.kind.isVector() {
		a = c.settle(at, a)
	}
	if factorsIn(b) == 2 && a.kind.isVector() {
		b = c.settle(at, b)
	}
	p, q := c.productOf(at, a), c.productOf(at, b)
	if p.scale.isOne() && op == "*" {
		p.scale = q.scale
	} else if !q.scale.isOne() {
		p.scale = c.combine(at, op, p.scale, q.scale)
	}
	return value{kind: k, pending: &product{p.scale, slices.Concat(p.factors, q.factors)}}
}

func (c *compiler) add(at syntax.Node, op string, a, b value) value {
	if a.kind != b.kind || (a.pending == nil && b.pending == nil) {
		return c.operator(at, op, c.settle(at, a), c.settle(at, b))
	}
	if factorsIn(a)+factorsIn(b) == 4 {
		b = c.settle(at, b)
	}
	p, q := c.productOf(at, a), c.productOf(at, b)
	if op == "-" {
		q.scale = c.combine(at, "*", c.constant(at, -1), q.scale)
	}
	if len(q.factors) == 2 {
		p, q = q, p
	}
	result := c.resultOf(at, a.kind, slices.Concat(p.factors, q.factors, []value{p.scale, q.scale})...)
	to, alpha, first, beta, last := result.slot, p.scale.slot, p.factors[0].slot, q.scale.slot, q.factors[0].slot
	if len(p.factors) == 1 {
		return c.emitFor(result, func(m *machine) {
			functions.AddScaled(m.output(to, 2*quick), m.numbers[alpha], m.vectors[first], m.numbers[beta], m.vectors[last])
		})
	}
	second := p.factors[1].slot
	return c.emitFor(result, func(m *machine) {
		functions.AddProduct(m.output(to, 2*quick), m.numbers[alpha], m.vectors[first], m.vectors[second], m.numbers[beta], m.vectors[last])
	})
}

// sumOf compiles sum(e), as a dot product where it is one.
func (c *compiler) sumOf(e syntax.Expr) value {
	v := c.term(e)
	if factorsIn(v) != 2 {
		return c.builtin(e, "sum", []argument{{value: c.settle(e, v)}})
	}
	sum := c.dot(e, v.pending.factors[0], v.pending.factors[1])
	if v.pending.scale.isOne() {
		return sum
	}
	return c.combine(e, "*", v.pending.scale, sum)
}
