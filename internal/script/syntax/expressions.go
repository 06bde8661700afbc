package syntax

import (
	"slices"
	"strconv"
	"strings"
)

// expressions reads one expression, or a tuple of them without brackets.
func (p *parser) expressions() Expr {
	start, first := p.peek(), p.expression()
	if !p.peek().is(",") {
		return first
	}
	tuple := &Tuple{start.Pos, []Expr{first}}
	for p.accept(",") && !p.atLineEnd() && !p.peek().is(")", "=") {
		tuple.Items = append(tuple.Items, p.expression())
	}
	return tuple
}

func (p *parser) expression() Expr {
	defer p.nest()()
	then := p.logical("or")
	if !p.peek().is("if") {
		return then
	}
	at, condition := p.next().Pos, p.logical("or")
	p.expect("else", "in `a if condition else b`")
	return &Conditional{at, condition, then, p.expression()}
}

func (p *parser) logical(op string) Expr {
	operand := p.negation
	if op == "or" {
		operand = func() Expr { return p.logical("and") }
	}
	left := operand()
	for p.peek().is(op) {
		left = &Logical{p.next().Pos, op, left, operand()}
	}
	return left
}

func (p *parser) negation() Expr {
	if !p.peek().is("not") {
		return p.comparison()
	}
	defer p.nest()()
	return &Unary{p.next().Pos, "not", p.negation()}
}

func (p *parser) comparison() Expr {
	first := p.binary(0)
	chain := &Compare{Pos: p.peek().Pos, Operands: []Expr{first}}
	for p.peek().is("<", "<=", ">", ">=", "==", "!=") {
		chain.Ops = append(chain.Ops, p.next().text)
		chain.Operands = append(chain.Operands, p.binary(0))
	}
	if chain.Ops == nil {
		return first
	}
	return chain
}

// precedence has the operators that bind least first.
var precedence = [][]string{{"|"}, {"&"}, {"+", "-"}, {"*", "/", "//", "%", "@"}}

func (p *parser) binary(level int) Expr {
	if level == len(precedence) {
		return p.unary()
	}
	left := p.binary(level + 1)
	for p.peek().is(precedence[level]...) {
		sign := p.next()
		left = &Binary{sign.Pos, sign.text, left, p.binary(level + 1)}
	}
	return left
}

func (p *parser) unary() Expr {
	if p.peek().is("-", "+", "~") {
		defer p.nest()()
		sign := p.next()
		return &Unary{sign.Pos, sign.text, p.unary()}
	}
	base := p.postfix()
	if !p.peek().is("**") {
		return base
	}
	defer p.nest()()
	return &Binary{p.next().Pos, "**", base, p.unary()}
}

func (p *parser) postfix() Expr {
	for e := p.atom(); ; {
		t := p.peek()
		switch {
		case p.accept("("):
			e = &Call{e.Where(), e, p.arguments()}
		case p.accept("["):
			e = &Index{t.Pos, e, p.index()}
		case p.accept("."):
			e = p.attribute(e, p.name("a name after the dot"))
		default:
			return e
		}
	}
}

func (p *parser) index() (at Expr) {
	if !p.peek().is(":") {
		at = p.expression()
	}
	if p.peek().is(":", ",") {
		Fail(p.peek(), "a script takes one element at a time, as in v[0]. It has no slices and no matrices.")
	}
	p.expect("]", "after the index")
	return at
}

func (p *parser) attribute(of Expr, name token) Expr {
	module, isName := of.(*Name)
	if !isName || module.NumPy || !slices.Contains(p.numpy, module.Name) {
		return &Attribute{name.Pos, of, name.text}
	}
	switch name.text {
	case "random":
		Fail(module, "gradlab supplies the random numbers, so that a run can be repeated. Use normal() or uniform() for a vector, and normal(1) or uniform(1) for a number.")
	case "linalg":
		Fail(module, "a script has no np.linalg. The length of a vector v is sqrt(dot(v, v)).")
	}
	return &Name{module.Pos, name.text, true}
}

// arguments reads up to the closing bracket, and past it.
func (p *parser) arguments() (args []Arg) {
	for !p.accept(")") {
		var arg Arg
		if p.ahead(1).is("=") {
			arg.Name = p.name("an argument's name").text
			p.next()
		} else if len(args) > 0 && args[len(args)-1].Name != "" {
			Fail(p.peek(), "an argument without a name must come before those with one.")
		}
		arg.Value = p.expression()
		if args = append(args, arg); !p.peek().is(")") {
			p.expect(",", "or )")
		}
	}
	return args
}

func (p *parser) atom() Expr {
	t := p.peek()
	switch {
	case t.kind == numberToken:
		value, _ := strconv.ParseFloat(strings.ReplaceAll(p.next().text, "_", ""), 64) // one that is too large is inf, as in Python
		return &Number{t.Pos, value}
	case p.accept("True"):
		return &Number{t.Pos, 1}
	case p.accept("False"):
		return &Number{t.Pos, 0}
	case p.accept("None"):
		return &None{t.Pos}
	case t.kind == nameToken && !isKeyword(t.text):
		return &Name{Pos: t.Pos, Name: p.next().text}
	case p.accept("("):
		inner := p.expressions()
		p.expect(")", "to close the bracket")
		return inner
	case t.is("["):
		Fail(t, "a script has no lists. Its vectors come from points, gamma, normal(), uniform() and unit(i); to group, use round brackets.")
	}
	panic(p.unexpected("a number, a name or a bracket"))
}
