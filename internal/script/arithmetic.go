package script

import (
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
		return slowest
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
	requireNumeric(at, op, a, b)
	bothBoolean := a.boolean && b.boolean
	if (op == "&" || op == "|") && !bothBoolean {
		syntax.Fail(at, "%s joins two comparisons, each in its own brackets, as in (a < b) %[1]s (b < c).", op)
	}
	if (op == "+" || op == "-") && bothBoolean {
		syntax.Fail(at, "NumPy does not count with %s between two comparisons. Write 1 * (…) for one of them, or use where.", op)
	}
	result := c.combine(at, op, a, b)
	result.boolean = slices.Contains(comparisons, op) || (op == "*" && bothBoolean)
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
		left, right := a.slot, b.slot
		return c.computed(at, func(m *machine) float64 {
			m.spend(1, price)
			return f(m.numbers[left], m.numbers[right])
		})
	case name == "**" && b.known && b.number == 0.5:
		return c.apply(at, "sqrt", a)
	case price == quick && (a.kind == numberKind || b.kind == numberKind):
		return c.affine(at, name, a, b)
	}
	a, b = c.broadcast(at, a, k), c.broadcast(at, b, k)
	result, run := c.temporary(at, k, a, b), functions.Combine(name)
	to, left, right := result.slot, a.slot, b.slot
	c.emit(func(m *machine) { run(m.output(to, price), m.vectors[left], m.vectors[right]) })
	return result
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
	result := c.temporary(at, vector.kind, vector)
	to, from, times, plus := result.slot, vector.slot, scale.slot, shift.slot
	c.emit(func(m *machine) {
		functions.Affine(m.output(to, quick), m.vectors[from], m.numbers[times], m.numbers[plus])
	})
	return result
}

// broadcast makes a vector of a number, and leaves a vector as it is.
func (c *compiler) broadcast(at syntax.Node, v value, k kind) value {
	if v.kind == k {
		return v
	}
	result := c.temporary(at, k)
	to, from := result.slot, v.slot
	c.emit(func(m *machine) {
		dst, number := m.output(to, quick), m.numbers[from]
		for i := range dst {
			dst[i] = number
		}
	})
	return result
}

// apply applies one of functions.Unary, element by element.
func (c *compiler) apply(at syntax.Node, name string, v value) value {
	requireNumeric(at, name, v)
	f, price, from := functions.Unary[name], costOf(name), v.slot
	if v.known {
		return c.constant(at, f(v.number))
	}
	if v.kind == numberKind {
		return c.computed(at, func(m *machine) float64 {
			m.spend(1, price)
			return f(m.numbers[from])
		})
	}
	result, run := c.temporary(at, v.kind, v), functions.Map(name)
	to := result.slot
	c.emit(func(m *machine) { run(m.output(to, price), m.vectors[from]) })
	return result
}
