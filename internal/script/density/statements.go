package density

import (
	"maps"
	"slices"

	"gradlab/internal/script/syntax"
)

// The ways in which a statement can end.
const (
	goesOn = iota
	breaks
	continues
	returns
)

// returned names the only variable of a path that returns.
const returned = "return"

// path is one way to end: where it is taken, and the variables there.
type path struct {
	taken     *node
	variables variables
}

// outcome has a path for each way, or nil for a way that is never taken.
type outcome [4]*path

// either joins two paths that are never both taken.
func (t *tracer) either(a, b *path) *path {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	return &path{t.or(a.taken, b.taken), t.mergeAll(a.taken, a.variables, b.variables)}
}

// within is a path that is taken only where a condition holds too.
func (t *tracer) within(condition *node, p *path) *path {
	if p == nil {
		return nil
	}
	return &path{t.and(condition, p.taken), p.variables}
}

func (t *tracer) mergeAll(condition *node, a, b variables) variables {
	merged := t.clone(a)
	maps.Copy(merged, b)
	for _, name := range slices.Sorted(maps.Keys(merged)) {
		in := func(side variables) value {
			if v, set := side[name]; set {
				return v
			}
			return value{number: t.missing(name + " is given a value on only some of the ways through this.")}
		}
		merged[name] = t.merge(condition, in(a), in(b))
	}
	return merged
}

func (t *tracer) clone(v variables) variables {
	t.spend(len(v))
	return maps.Clone(v)
}

// block may change the variables that it is given.
func (t *tracer) block(body []syntax.Stmt, vars variables) (out outcome) {
	out[goesOn] = &path{t.one, vars}
	for _, s := range body {
		if out[goesOn] == nil {
			break
		}
		t.follow(&out, s, func(vars variables) outcome { return t.statement(s, vars) })
	}
	return out
}

// follow traces what comes next on the path that goes on.
func (t *tracer) follow(out *outcome, at syntax.Node, trace func(variables) outcome) {
	from := out[goesOn]
	out[goesOn] = nil
	var next outcome
	t.under(from.taken, func() { next = trace(from.variables) })
	t.at = at.Where()
	for way, p := range next {
		out[way] = t.either(out[way], t.within(from.taken, p))
	}
}

func (t *tracer) statement(s syntax.Stmt, vars variables) (out outcome) {
	t.at = s.Where()
	t.spend(1)
	way := goesOn
	switch s := s.(type) {
	case *syntax.Assign:
		v := t.evaluate(s.Value, vars)
		for _, target := range s.Targets {
			t.assign(target, v, vars)
		}
	case *syntax.Discard:
		t.evaluate(s.Call, vars)
	case *syntax.Return:
		if s.Value == nil {
			way, vars = returns, variables{returned: {number: t.missing("this return gives no value.")}}
		} else {
			way, vars = returns, variables{returned: t.evaluate(s.Value, vars)}
		}
	case *syntax.Break:
		way = breaks
	case *syntax.Continue:
		way = continues
	case *syntax.If:
		return t.branch(s, t.condition(s.Condition, vars), vars,
			func(vars variables) outcome { return t.block(s.Then, vars) }, func(vars variables) outcome { return t.block(s.Else, vars) })
	case *syntax.For:
		return t.forLoop(s, vars)
	case *syntax.While:
		return t.whileLoop(s, vars)
	case *syntax.Def:
		t.define(s, vars)
	}
	out[way] = &path{t.one, vars}
	return out
}

func (t *tracer) assign(target syntax.Expr, v value, vars variables) {
	t.spend(1)
	tuple, unpacks := target.(*syntax.Tuple)
	if !unpacks {
		vars[target.(*syntax.Name).Name] = v
		return
	}
	if v.number != nil {
		t.numberOf(target, v)
	}
	if len(v.items) != len(tuple.Items) {
		syntax.Fail(target, "there are %d names to fill, and the value is %s.", len(tuple.Items), describe(v))
	}
	for i, item := range tuple.Items {
		t.assign(item, v.items[i], vars)
	}
}

func (t *tracer) branch(at syntax.Node, condition *node, vars variables, then, otherwise func(variables) outcome) (out outcome) {
	switch condition {
	case t.one:
		return then(vars)
	case t.zero:
		return otherwise(vars)
	}
	var yes, no outcome
	t.under(condition, func() { yes = then(t.clone(vars)) })
	t.under(t.not(condition), func() { no = otherwise(vars) })
	t.at = at.Where()
	for way, a := range yes {
		switch b := no[way]; {
		case a == nil:
			out[way] = t.within(t.not(condition), b)
		case b == nil:
			out[way] = t.within(condition, a)
		default:
			out[way] = &path{t.choose(condition, a.taken, b.taken), t.mergeAll(condition, a.variables, b.variables)}
		}
	}
	return out
}
