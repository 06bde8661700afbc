package script

import (
	"gradlab/internal/script/syntax"
)

// The limits on a compiled script, in which a function counts once for each place that calls it.
const (
	maxNodes       = 50_000
	maxVectors     = 1000
	maxPoints      = 200
	maxLoopNesting = 100
)

// program is compiled code, with the slots that it needs. It does not change, so chains share it.
type program struct {
	// code sets the script's constants up to entry, and runs its function from there.
	code  []instruction
	entry int
	// numbers has each slot's first value.
	numbers []float64
	vectors []vectorSlot
	points  int
}

type instruction func(*machine)

// vectorSlot has memory of its own, unless it is a view of gamma or of a part of a point.
type vectorSlot struct {
	kind kind
	view bool
}

type compiler struct {
	program
	module, scope *scope
	// hasModel is false for a function of numbers alone, which has no gamma, points or vectors.
	hasModel, readsGradient bool
	// inEntry is false while the top of the script is compiled.
	inEntry           bool
	gamma             value
	nodes, ownVectors int
	// temporaries are the vectors of the statements being compiled. free are those of earlier ones.
	temporaries []value
	free        map[kind][]value
	// loops are those around the present statement, its callers' included.
	loops []loop
	// lastReturn is where the function that was last compiled returns.
	lastReturn syntax.Node
	assigned   map[*syntax.Def]map[string]syntax.Node
	// finishers run once the whole script is known.
	finishers []func()
}

func newCompiler(file *syntax.File, hasModel bool) *compiler {
	c := &compiler{hasModel: hasModel, free: map[kind][]value{}, assigned: map[*syntax.Def]map[string]syntax.Node{}}
	c.module = &scope{names: map[string]*variable{}}
	c.scope, c.gamma = c.module, c.newView(likeW)
	c.block(file.Body)
	c.program.entry, c.inEntry = len(c.code), true
	return c
}

// entry returns the function that gradlab calls.
func (c *compiler) entry(file *syntax.File, name, ifMissing string) *function {
	found := c.module.names[name]
	if found == nil || found.kind != functionKind {
		for _, s := range file.Body {
			if def, is := s.(*syntax.Def); is && syntax.Suggest(def.Name, []string{name}) != "" {
				syntax.Fail(def, "%s Did you mean %s for %s?", ifMissing, name, def.Name)
			}
		}
		syntax.Fail(syntax.Pos{Line: 1, Column: 1}, "%s", ifMissing)
	}
	return found.function
}

func (c *compiler) finish() *program {
	for _, finisher := range c.finishers {
		finisher()
	}
	return new(c.program)
}

// count bounds the compiler's own work, which calls within calls can double at each level.
func (c *compiler) count(at syntax.Node) {
	if c.nodes++; c.nodes > maxNodes {
		syntax.Fail(at, "the script is too large once every call of a function is written out. Use a loop in place of repeated calls.")
	}
}

func (c *compiler) emit(run instruction) { c.code = append(c.code, run) }

// label is a place in the code, which may be jumped to before it is known.
type label struct{ at int }

func (c *compiler) place(l *label) { l.at = len(c.code) }

func (c *compiler) jump(to *label) { c.emit(func(m *machine) { m.next = to.at }) }

// jumpIf jumps when a number's truth is as wanted. As in Python, NaN is true.
func (c *compiler) jumpIf(condition value, wanted bool, to *label) {
	slot := condition.slot
	c.emit(func(m *machine) {
		if (m.numbers[slot] != 0) == wanted {
			m.next = to.at
		}
	})
}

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
	v.known, v.number, c.numbers[v.slot] = true, number, number
	return v
}

// temporary returns a vector for the result of an elementwise operation. It is one of the operands, if one is spare.
func (c *compiler) temporary(at syntax.Node, k kind, operands ...value) value {
	for _, operand := range operands {
		if operand.spare && operand.kind == k {
			return value{kind: k, slot: operand.slot, spare: true}
		}
	}
	var v value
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
	holder.boolean = holder.boolean && v.boolean
	switch {
	case v.kind == numberKind:
		c.emit(func(m *machine) { m.numbers[to] = m.numbers[from] })
	case v.kind == pointKind:
		holder.origin.merge(v.origin)
		c.emit(func(m *machine) { m.points[to] = m.points[from] })
	case v.kind.isVector() && v.spare:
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
	if v.known || v.kind == functionKind {
		return v
	}
	holder := c.holder(at, v)
	c.move(&holder, v)
	holder.spare = true
	return holder
}
