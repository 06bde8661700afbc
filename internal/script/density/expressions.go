package density

import (
	"maps"
	"slices"

	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

func (t *tracer) number(e syntax.Expr, vars variables) *node {
	return t.numberOf(e, t.evaluate(e, vars))
}

func (t *tracer) condition(e syntax.Expr, vars variables) *node { return t.truth(t.number(e, vars)) }

func (t *tracer) evaluate(e syntax.Expr, vars variables) value {
	t.at = e.Where()
	t.spend(1)
	later := func(e syntax.Expr) func() value { return func() value { return t.evaluate(e, vars) } }
	switch e := e.(type) {
	case *syntax.Number:
		return value{number: t.constant(e.Value)}
	case *syntax.None:
		return value{number: t.missing("None is not a number.")}
	case *syntax.Name:
		return t.lookUp(e, vars)
	case *syntax.Unary:
		return value{number: t.prefixed(e, t.number(e.Operand, vars))}
	case *syntax.Binary:
		return value{number: t.operator(e, e.Op, t.number(e.Left, vars), t.number(e.Right, vars))}
	case *syntax.Logical:
		left := t.number(e.Left, vars)
		keep := func() value { return value{number: left} }
		if e.Op == "or" {
			return t.conditional(e, t.truth(left), keep, later(e.Right))
		}
		return t.conditional(e, t.truth(left), later(e.Right), keep)
	case *syntax.Compare:
		holds, left := t.one, t.number(e.Operands[0], vars)
		for i := 0; i < len(e.Ops) && holds != t.zero; i++ {
			right := t.number(e.Operands[i+1], vars)
			holds, left = t.and(holds, t.operator(e, e.Ops[i], left, right)), right
		}
		return value{number: holds}
	case *syntax.Conditional:
		return t.conditional(e, t.condition(e.Condition, vars), later(e.Then), later(e.Else))
	case *syntax.Call:
		return t.call(e, vars)
	case *syntax.Index:
		return t.index(e, t.evaluate(e.Of, vars), t.number(e.At, vars))
	case *syntax.Tuple:
		tuple := value{items: []value{}}
		for _, item := range e.Items {
			v := t.evaluate(item, vars)
			tuple.items, tuple.size = append(tuple.items, v), tuple.size+1+v.size
		}
		if tuple.size > mostItems {
			syntax.Fail(e, "a tuple may hold up to %d values.", mostItems)
		}
		return tuple
	}
	attribute := e.(*syntax.Attribute)
	panic(syntax.Errorf(e, "this is %s, which has no .%s.", describe(t.evaluate(attribute.Of, vars)), attribute.Name))
}

func (t *tracer) lookUp(e *syntax.Name, vars variables) value {
	if !e.NumPy {
		if v, is := t.scopeOf(e, vars)[e.Name]; is {
			return v
		}
	}
	if number, is := functions.Constants[e.Name]; is {
		return value{number: t.constant(number)}
	}
	if slices.Contains(builtinNames, e.Name) {
		return value{builtin: e.Name}
	}
	if e.Name == "normal" || e.Name == "uniform" {
		syntax.Fail(e, "a log density must be the same every time, so it cannot use %s.", e.Name)
	}
	known := slices.AppendSeq(slices.Clone(builtinNames), maps.Keys(functions.Constants))
	if !e.NumPy {
		known = slices.AppendSeq(slices.AppendSeq(known, maps.Keys(vars)), maps.Keys(t.globals))
	}
	panic(syntax.Errorf(e, "nothing is called %s.%s", e.Name, syntax.Suggest(e.Name, known)))
}

// scopeOf finds the variables that a name is among: those of the innermost function that sets it, or else the top level's.
func (t *tracer) scopeOf(e *syntax.Name, vars variables) variables {
	if len(t.calls) == 0 {
		return t.globals
	}
	innermost := t.calls[len(t.calls)-1].function
	for f := innermost; f != nil; f = f.outer {
		if !f.locals[e.Name] {
			continue
		}
		if f != innermost {
			i := slices.IndexFunc(t.calls, func(c call) bool { return c.function == f })
			if i < 0 {
				syntax.Fail(e, "%s belongs to %s, which has returned. Pass it as an argument.", e.Name, f.Name)
			}
			vars = t.calls[i].variables
		}
		if _, set := vars[e.Name]; !set {
			syntax.Fail(e, "%s is used before it has been given a value.", e.Name)
		}
		return vars
	}
	return t.globals
}

func (t *tracer) conditional(at syntax.Node, condition *node, then, otherwise func() value) value {
	switch condition {
	case t.one:
		return then()
	case t.zero:
		return otherwise()
	}
	var a, b value
	t.under(condition, func() { a = then() })
	t.under(t.not(condition), func() { b = otherwise() })
	t.at = at.Where()
	return t.merge(condition, a, b)
}

func (t *tracer) prefixed(e *syntax.Unary, a *node) *node {
	t.at = e.Pos
	switch e.Op {
	case "+":
		return a
	case "-":
		return t.negate(a)
	}
	return t.not(a)
}

func (t *tracer) operator(at syntax.Node, sign string, a, b *node) *node {
	t.at = at.Where()
	switch sign {
	case "+":
		return t.add(a, b)
	case "-":
		return t.subtract(a, b)
	case "*", "@":
		return t.multiply(a, b)
	case "/":
		return t.divide(a, b)
	case "**":
		return t.power(a, b)
	case "&":
		return t.and(a, b)
	case "|":
		return t.or(a, b)
	case ">":
		return t.make(opLess, b, a)
	case ">=":
		return t.make(opAtMost, b, a)
	}
	rest := []*operation{opLess, opAtMost, opEqual, opUnequal, opRemainder, opFloorDivide}
	return t.make(operationNamed(rest, sign), a, b)
}

func operationNamed(list []*operation, name string) *operation {
	return list[slices.IndexFunc(list, func(op *operation) bool { return op.name == name })]
}

// index also serves where the data decide the place, as in CUTS[y].
func (t *tracer) index(e *syntax.Index, of value, at *node) value {
	if of.items == nil {
		syntax.Fail(e, "this is %s, which has no elements to choose with [ ]. The script sees one row at a time.", describe(of))
	}
	t.at = e.Pos
	found := value{number: t.missing("the index is not a place in the tuple, whose first is 0.")}
	place := t.choose(t.make(opLess, at, t.zero), t.add(at, t.constant(float64(len(of.items)))), at)
	for i, item := range of.items {
		switch isHere := t.make(opEqual, place, t.constant(float64(i))); isHere {
		case t.one:
			return item
		case t.zero:
		default:
			found = t.merge(isHere, item, found)
		}
	}
	return found
}
