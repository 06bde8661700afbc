package density

import (
	"maps"
	"slices"

	"gradlab/internal/phrase"
	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

// argumentCounts has the language's functions that do not take one argument.
var argumentCounts = map[string]int{"minimum": 2, "maximum": 2, "min": 2, "max": 2, "logaddexp": 2, "dot": 2, "where": 3}

var builtinNames = slices.AppendSeq(slices.AppendSeq([]string{"sum", "len", "int"}, maps.Keys(functions.Unary)), maps.Keys(argumentCounts))

func (t *tracer) call(e *syntax.Call, vars variables) value {
	callee := t.evaluate(e.Function, vars)
	args := make([]value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = t.evaluate(arg.Value, vars)
	}
	switch {
	case callee.function != nil:
		if len(t.calls) > 0 {
			t.calls[len(t.calls)-1].variables = vars
		}
		return t.inline(e, callee.function, t.bindArguments(e, callee.function, args))
	case callee.builtin != "":
		return value{number: t.callBuiltin(e, callee.builtin, args)}
	}
	panic(syntax.Errorf(e, "this is %s, and not a function. To multiply, write a * before the bracket.", describe(callee)))
}

func (t *tracer) bindArguments(e *syntax.Call, f *function, args []value) variables {
	t.spend(len(f.Params))
	bound := variables{}
	for i, arg := range e.Args {
		name := arg.Name
		switch {
		case name == "" && i >= len(f.Params):
			syntax.Fail(e, "%s takes %s, and is given %d.", f.Name, phrase.Counted(len(f.Params), "argument"), len(args))
		case name == "":
			name = f.Params[i].Name
		case !slices.Contains(f.names, name):
			syntax.Fail(e, "%s has no argument called %s.%s", f.Name, name, syntax.Suggest(name, f.names))
		}
		if _, twice := bound[name]; twice {
			syntax.Fail(e, "%s is given %s twice.", f.Name, name)
		}
		bound[name] = args[i]
	}
	for _, name := range f.names {
		if _, given := bound[name]; given {
			continue
		}
		v, optional := f.defaults[name]
		if !optional {
			syntax.Fail(e, "%s needs a value for %s.", f.Name, name)
		}
		bound[name] = v
	}
	return bound
}

func (t *tracer) callBuiltin(e *syntax.Call, name string, args []value) *node {
	if slices.ContainsFunc(e.Args, func(arg syntax.Arg) bool { return arg.Name != "" }) {
		syntax.Fail(e, "%s takes its arguments without names.", name)
	}
	if want := max(1, argumentCounts[name]); len(args) != want {
		syntax.Fail(e, "%s takes %s, and is given %d.", name, phrase.Counted(want, "argument"), len(args))
	}
	t.at = e.Pos
	if name == "len" || name == "sum" || name == "dot" {
		return t.reduce(e, name, args)
	}
	var n [3]*node
	for i, arg := range args {
		n[i] = t.numberOf(e.Args[i].Value, arg)
	}
	switch name {
	case "where":
		return t.choose(n[0], n[1], n[2])
	case "int":
		return t.multiply(t.make(opSign, n[0]), t.make(opFloor, t.make(opAbs, n[0])))
	case "minimum", "min":
		return t.make(opMinimum, n[0], n[1])
	case "maximum", "max":
		return t.make(opMaximum, n[0], n[1])
	case "logaddexp":
		return t.logAddExp(n[0], n[1])
	case "log":
		return t.log(n[0])
	case "log1p":
		return t.log1p(n[0])
	case "expit":
		return t.expit(n[0])
	}
	return t.make(operationNamed(plainFunctions, name), n[0])
}

// reduce has the functions that a sampler uses on vectors. Here they take tuples, and as in NumPy, sum and dot take numbers too.
func (t *tracer) reduce(e *syntax.Call, name string, args []value) *node {
	items := func(v value) []value {
		if v.items == nil {
			return []value{v}
		}
		return v.items
	}
	first, last := items(args[0]), items(args[len(args)-1])
	switch {
	case name == "len" && args[0].items == nil:
		syntax.Fail(e, "this is %s, which has no length. The script sees one row at a time.", describe(args[0]))
	case name == "len":
		return t.constant(float64(len(first)))
	case len(first) != len(last):
		syntax.Fail(e, "dot is given %s and %s, which do not match.", describe(args[0]), describe(args[1]))
	}
	sum := t.zero
	for i, item := range first {
		term := t.numberOf(e, item)
		if name == "dot" {
			term = t.multiply(term, t.numberOf(e, last[i]))
		}
		sum = t.add(sum, term)
	}
	return sum
}
