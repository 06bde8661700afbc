package script

import (
	"slices"

	"gradlab/internal/script/syntax"
)

// newSlot returns one that nothing else has used.
func (c *compiler) newSlot(at syntax.Node, k kind) value {
	v := value{kind: k}
	switch k {
	case numberKind:
		v.slot, c.numbers = len(c.numbers), append(c.numbers, 0)
	case pointKind:
		v.slot, v.origin = c.points, &origin{}
		c.points++
	default:
		v.slot, c.vectors = len(c.vectors), append(c.vectors, vectorSlot{kind: k})
		c.ownVectors++
	}
	if c.ownVectors > maxVectors || c.points > maxPoints {
		syntax.Fail(at, "the script needs more than %d vectors or %d points. Use a loop in place of repeated lines or calls.", maxVectors, maxPoints)
	}
	return v
}

func (c *compiler) newView(k kind) value {
	c.vectors = append(c.vectors, vectorSlot{k, true})
	return value{kind: k, slot: len(c.vectors) - 1}
}

func (c *compiler) constant(at syntax.Node, number float64) value {
	v := c.newSlot(at, numberKind)
	v.known, v.steady, v.number, c.numbers[v.slot] = true, true, number, number
	return v
}

// resultOf returns the place for the result of an elementwise operation. That is an operand's, if one is spare.
func (c *compiler) resultOf(at syntax.Node, k kind, operands ...value) value {
	steady := c.inEntry && c.hasModel && !slices.ContainsFunc(operands, func(v value) bool { return !v.steady })
	for _, operand := range operands {
		if operand.spare && operand.kind == k && k.isVector() && operand.steady == steady {
			return value{kind: k, slot: operand.slot, spare: true, steady: steady}
		}
	}
	if k.isVector() && !steady {
		return c.temporary(at, k)
	}
	result := c.newSlot(at, k)
	result.spare, result.steady = true, steady
	return result
}

// emitFor emits the instruction that computes what resultOf returned.
func (c *compiler) emitFor(result value, run instruction) value {
	if result.steady {
		c.steadyCode = append(c.steadyCode, run)
	} else {
		c.emit(run)
	}
	return result
}

// temporary returns a vector that lasts until the end of the statement.
func (c *compiler) temporary(at syntax.Node, k kind) (v value) {
	if free := c.free[k]; len(free) > 0 {
		v, c.free[k] = free[len(free)-1], free[:len(free)-1]
	} else {
		v = c.newSlot(at, k)
	}
	v.spare, c.temporaries = true, append(c.temporaries, v)
	return v
}

// release frees the temporaries after the first so many.
func (c *compiler) release(kept int) {
	for _, v := range c.temporaries[kept:] {
		c.free[v.kind] = append(c.free[v.kind], v)
	}
	c.temporaries = c.temporaries[:kept]
}

// holder returns new slots that can hold a value like this one.
func (c *compiler) holder(at syntax.Node, like value) value {
	switch like.kind {
	case noneKind:
		return like
	case functionKind:
		syntax.Fail(at, "%s is a function, and cannot be kept or returned. To call it, write %[1]s(…).", like.function.name)
	case tupleKind:
		tuple := value{kind: tupleKind}
		for _, item := range like.items {
			tuple.items = append(tuple.items, c.holder(at, item))
		}
		return tuple
	default:
	}
	v := c.newSlot(at, like.kind)
	v.boolean = like.boolean
	return v
}

// move puts a value into a holder of its kind.
func (c *compiler) move(holder *value, v value) {
	to, from := holder.slot, v.slot
	holder.boolean, holder.returnedBy = holder.boolean && v.boolean, v.returnedBy
	switch {
	case v.kind == numberKind:
		c.emit(func(m *machine) { m.numbers[to] = m.numbers[from] })
	case v.kind == pointKind:
		holder.origin.merge(v.origin)
		c.emit(func(m *machine) { m.points[to] = m.points[from] })
	case v.kind.isVector() && v.spare && !v.steady:
		c.emit(func(m *machine) { m.vectors[to], m.vectors[from] = m.vectors[from], m.vectors[to] })
	case v.kind.isVector():
		c.emit(func(m *machine) { copy(m.output(to, quick), m.vectors[from]) })
	}
	for i, item := range v.items {
		c.move(&holder.items[i], item)
	}
}

// snapshot returns a value that later assignments leave as it is.
func (c *compiler) snapshot(at syntax.Node, v value) value {
	if v.steady || v.kind == functionKind {
		return v
	}
	holder := c.holder(at, v)
	c.move(&holder, v)
	holder.spare = true
	return holder
}
