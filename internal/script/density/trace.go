package density

import (
	"fmt"
	"maps"
	"slices"

	"gradlab/internal/script/syntax"
)

// call is a function that is being traced, with its variables where it last called another.
type call struct {
	*function
	variables variables
}

type variables map[string]value

// tracer runs a script on nodes in place of numbers. It takes both sides of every branch that the data or x decide.
type tracer struct {
	*graph
	globals variables
	calls   []call
	// reached is 0 on the rows whose data alone keep them from the place that is being traced.
	reached *node
	// passes is how far a loop is written out when the data decide its length.
	passes int
	// faults hold on the rows that the trace does not serve.
	faults []fault
}

// fault is a condition on the data.
type fault struct {
	holds *node
	err   *syntax.Error
	// unfinished marks a loop that needs more passes.
	unfinished bool
}

// newTracer runs the script's top level.
func newTracer(file *syntax.File, passes int) *tracer {
	t := &tracer{graph: newGraph(), globals: variables{}, passes: passes}
	t.reached = t.one
	for _, s := range file.Body {
		t.statement(s, t.globals)
	}
	return t
}

// entry returns the function that gradlab calls, whose heading is such as "log_density(a, b)".
func (t *tracer) entry(name, heading string) *function {
	f := t.globals[name].function
	if f == nil {
		hint := ""
		for _, other := range slices.Sorted(maps.Keys(t.globals)) {
			if t.globals[other].function != nil && syntax.Suggest(other, []string{name}) != "" {
				hint = fmt.Sprintf(" Is %s meant to be that?", other)
				t.at = t.globals[other].function.Pos
			}
		}
		if hint == "" {
			t.at = syntax.Pos{Line: 1, Column: 1}
		}
		syntax.Fail(t.at, "the script needs a function that starts def %s:%s", heading, hint)
	}
	return f
}

// result is the number that such a function returns.
func (t *tracer) result(f *function, args variables) *node {
	v := t.inline(f.Def, f, args)
	if v.number == nil {
		syntax.Fail(f, "%s must return one number, and this returns %s.", f.Name, describe(v))
	}
	return t.numberOf(f, v)
}

// inline traces a call.
func (t *tracer) inline(at syntax.Node, f *function, args variables) value {
	if slices.ContainsFunc(t.calls, func(c call) bool { return c.Def == f.Def }) {
		syntax.Fail(at, "%s is called from within itself, and a script has no recursion. Write a loop.", f.Name)
	}
	if len(t.calls) == mostCallDepth {
		syntax.Fail(at, "calls go more than %d deep here.", mostCallDepth)
	}
	t.calls = append(t.calls, call{function: f})
	out := t.block(f.Body, args)
	t.calls = t.calls[:len(t.calls)-1]
	if end := out[goesOn]; end != nil {
		t.at = f.Pos
		nothing := t.missing(f.Name + " reaches its end without a return.")
		out[returns] = t.either(out[returns], &path{end.taken, variables{returned: {number: nothing}}})
	}
	return out[returns].variables[returned]
}

// under traces something that happens only where a condition holds.
func (t *tracer) under(condition *node, trace func()) {
	before := t.reached
	if !condition.varies() {
		t.reached = t.and(before, condition)
	}
	trace()
	t.reached = before
}

func (t *tracer) noteFault(condition *node, err *syntax.Error, unfinished bool) {
	switch holds := t.and(t.reached, condition); holds {
	case t.zero:
	case t.one:
		panic(err)
	default:
		t.faults = append(t.faults, fault{holds, err, unfinished})
	}
}
