package density

import (
	"fmt"
	"slices"

	"gradlab/internal/script/syntax"
)

// value is a number, a tuple, one of the script's functions or one of the language's: one of its fields is set.
type value struct {
	number   *node
	items    []value
	function *function
	builtin  string
	// size counts the values within a tuple.
	size int
}

func describe(v value) string {
	switch {
	case v.number != nil:
		return "a number"
	case v.function != nil:
		return "the function " + v.function.Name
	case v.builtin != "":
		return "the function " + v.builtin
	}
	return fmt.Sprintf("a tuple of %d", len(v.items))
}

// numberOf insists on a number.
func (t *tracer) numberOf(at syntax.Node, v value) *node {
	if v.number == nil {
		syntax.Fail(at, "a number is needed here, and this is %s.", describe(v))
	}
	if v.number.op == opMissing {
		syntax.Fail(v.number, "%s", v.number.text)
	}
	return v.number
}

// merge is a if the condition holds, and otherwise b.
func (t *tracer) merge(condition *node, a, b value) value {
	t.spend(1)
	isMissing := func(v value) bool { return v.number != nil && v.number.op == opMissing }
	switch {
	case a.number != nil && b.number != nil:
		return value{number: t.choose(condition, a.number, b.number)}
	case isMissing(a):
		return t.merge(t.not(condition), b, a)
	case isMissing(b) && a.items != nil:
		b = value{items: slices.Repeat([]value{b}, len(a.items))}
	case isMissing(b):
		return a
	case describe(a) != describe(b) || a.function != b.function:
		// Python minds only if the value is used.
		return value{number: t.missing(fmt.Sprintf("a value is %s on one way through this, and %s on another. Make them alike.", describe(a), describe(b)))}
	}
	a.items = slices.Clone(a.items)
	for i, item := range a.items {
		a.items[i] = t.merge(condition, item, b.items[i])
	}
	a.size = max(a.size, b.size)
	return a
}
