package script

import (
	"cmp"
	"math"
	"slices"

	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

var comparisons = []string{"<", "<=", ">", ">=", "==", "!=", "&", "|"}

// costOf is that of an elementwise operation.
func costOf(name string) cost {
	switch name {
	case "+", "-", "*":
		return quick
	case "/", "sqrt", "abs", "sign", "floor", "minimum", "maximum":
		return middling
	case "%", "//":
		return 4 * slow
	}
	if slices.Contains(comparisons, name) {
		return middling
	}
	return slow
}

func requireNumeric(at syntax.Node, user string, operands ...value) {
	for _, v := range operands {
		switch v.kind {
		case numberKind, likeW, likeX:
		case pointKind:
			syntax.Fail(at, "%s works on numbers and vectors, but is given a point. Name the part that you mean, such as .w or .log_density.", user)
		case functionKind:
			syntax.Fail(at, "%s is a function. To call it, write %[1]s(…) with its brackets.", v.function.name)
		case noneKind:
			syntax.Fail(at, "%s is given nothing to work on. Does a function lack its return?", user)
		default:
			syntax.Fail(at, "%s works on numbers and vectors, but is given %s.", user, v)
		}
	}
}

// commonKind is that of an elementwise result.
func commonKind(at syntax.Node, user string, operands ...value) kind {
	requireNumeric(at, user, operands...)
	common := numberKind
	for _, v := range operands {
		if v.kind.isVector() && common.isVector() && v.kind != common {
			syntax.Fail(at, "the shapes do not match: x has an element for each row of the data, but w, e, gradient, gamma and normal() have one "+
				"for each direction of the prior. A sampler moves in w, so you probably want .w in place of .x.")
		}
		common = max(common, v.kind)
	}
	return common
}

// computed returns a number that is worked out whenever the code gets here.
func (c *compiler) computed(at syntax.Node, compute func(*machine) float64) value {
	result := c.newSlot(at, numberKind)
	slot := result.slot
	c.emit(func(m *machine) { m.numbers[slot] = compute(m) })
	result.spare = true
	return result
}

// operator is one of Python's, on two values.
func (c *compiler) operator(at syntax.Node, op string, a, b value) value {
	if op == "@" {
		return c.dot(at, a, b)
	}
	requireNumeric(at, "the operator "+op, a, b)
	bothBoolean := a.boolean && b.boolean
	if (op == "&" || op == "|") && !bothBoolean {
		syntax.Fail(at, "%s joins two comparisons, each in its own brackets, as in (a < b) %[1]s (b < c).", op)
	}
	if (op == "+" || op == "-") && bothBoolean {
		syntax.Fail(at, "NumPy does not count with %s between two comparisons. Write 1 * (…) for one of them, or use where.", op)
	}
	result := c.combine(at, op, a, b)
	result.boolean = slices.Contains(comparisons, op) || (op == "*" && bothBoolean)
	if op == "+" || op == "-" {
		result.returnedBy = cmp.Or(a.returnedBy, b.returnedBy)
	}
	return result
}

// combine applies one of functions.Binary, element by element.
func (c *compiler) combine(at syntax.Node, name string, a, b value) value {
	k, f, price := commonKind(at, name, a, b), functions.Binary[name], costOf(name)
	switch {
	case a.known && b.known:
		return c.constant(at, f(a.number, b.number))
	case name == "**" && b.known && b.number == 2:
		return c.combine(at, "*", a, a)
	case k == numberKind:
		result := c.resultOf(at, k, a, b)
		to, left, right := result.slot, a.slot, b.slot
		return c.emitFor(result, func(m *machine) {
			m.spend(1, price)
			m.numbers[to] = f(m.numbers[left], m.numbers[right])
		})
	case name == "/" && b.known && hasExactInverse(b.number):
		return c.affine(at, "*", a, c.constant(at, 1/b.number))
	case name == "**" && b.known && b.number == 0.5:
		return c.apply(at, "sqrt", a)
	case price == quick && (a.kind == numberKind || b.kind == numberKind):
		return c.affine(at, name, a, b)
	}
	a, b = c.broadcast(at, a, k), c.broadcast(at, b, k)
	result := c.resultOf(at, k, a, b)
	to, left, right := result.slot, a.slot, b.slot
	if run := functions.Arithmetic[name]; run != nil {
		return c.emitFor(result, func(m *machine) { run(m.output(to, price), m.vectors[left], m.vectors[right]) })
	}
	run := functions.Combine(name)
	return c.emitFor(result, func(m *machine) { run(m.output(to, price), m.vectors[left], m.vectors[right], m.scratch) })
}

// hasExactInverse is true of a power of two.
func hasExactInverse(number float64) bool {
	fraction, _ := math.Frexp(number)
	return fraction == 0.5 && !math.IsInf(1/number, 0)
}

// affine is +, − or × between a number and a vector, in one pass.
func (c *compiler) affine(at syntax.Node, op string, a, b value) value {
	vector, number := a, b
	if a.kind == numberKind {
		vector, number = b, a
	}
	scale, shift := c.constant(at, 1), number
	switch {
	case op == "*":
		scale, shift = number, c.constant(at, 0)
	case op == "-" && a.kind == numberKind:
		scale = c.constant(at, -1)
	case op == "-":
		shift = c.combine(at, "*", c.constant(at, -1), number)
	}
	result := c.resultOf(at, vector.kind, vector, number)
	to, from, times, plus := result.slot, vector.slot, scale.slot, shift.slot
	return c.emitFor(result, func(m *machine) {
		functions.Affine(m.output(to, quick), m.vectors[from], m.numbers[times], m.numbers[plus])
	})
}

// broadcast makes a vector of a number, and leaves a vector as it is.
func (c *compiler) broadcast(at syntax.Node, v value, k kind) value {
	if v.kind == k {
		return v
	}
	result := c.resultOf(at, k, v)
	to, from := result.slot, v.slot
	return c.emitFor(result, func(m *machine) {
		dst, number := m.output(to, quick), m.numbers[from]
		for i := range dst {
			dst[i] = number
		}
	})
}

// apply applies one of functions.Unary, element by element.
func (c *compiler) apply(at syntax.Node, name string, v value) value {
	requireNumeric(at, name, v)
	f, price := functions.Unary[name], costOf(name)
	if v.known {
		return c.constant(at, f(v.number))
	}
	result := c.resultOf(at, v.kind, v)
	to, from := result.slot, v.slot
	if v.kind == numberKind {
		return c.emitFor(result, func(m *machine) {
			m.spend(1, price)
			m.numbers[to] = f(m.numbers[from])
		})
	}
	run := functions.Map(name)
	return c.emitFor(result, func(m *machine) { run(m.output(to, price), m.vectors[from], m.scratch) })
}
