package script

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/phrase"
	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
)

// builtin is a function that every script has. It takes from least to most arguments.
type builtin struct {
	least, most int
	compile     func(c *compiler, at syntax.Node, args []value) value
}

var builtins = map[string]builtin{
	"at": {1, 1, (*compiler).at}, "unit": {1, 1, (*compiler).unit},
	"normal":  {0, 1, randomDraw("normal", func(m *machine, dst []float64) { m.noise.Normals(dst) })},
	"uniform": {0, 1, randomDraw("uniform", uniforms)},
	"sum":     {1, 1, reduction("sum", floats.Sum)},
	"dot":     {2, 2, func(c *compiler, at syntax.Node, args []value) value { return c.dot(at, args[0], args[1]) }},
	"min":     {1, 2, extreme("min", "minimum", slices.Min[[]float64])},
	"max":     {1, 2, extreme("max", "maximum", slices.Max[[]float64])},
	"len":     {1, 1, (*compiler).length}, "int": {1, 1, (*compiler).truncate}, "where": {3, 3, (*compiler).where},
}

func init() {
	for name := range functions.Unary {
		builtins[name] = builtin{1, 1, func(c *compiler, at syntax.Node, args []value) value { return c.apply(at, name, args[0]) }}
	}
	for _, name := range []string{"minimum", "maximum", "logaddexp"} {
		builtins[name] = builtin{2, 2, func(c *compiler, at syntax.Node, args []value) value { return c.combine(at, name, args[0], args[1]) }}
	}
}

func (c *compiler) builtin(at syntax.Node, name string, args []argument) value {
	b := builtins[name]
	var values []value
	for _, arg := range args {
		values = append(values, arg.value)
	}
	named := slices.IndexFunc(args, func(arg argument) bool { return arg.name != "" })
	switch {
	case b.least == 0 && (len(args) > 1 || named >= 0):
		panic(wrongDraw(at, name))
	case named >= 0:
		syntax.Fail(at, "%s takes no argument called %s in a script.", name, args[named].name)
	case len(args) < b.least || len(args) > b.most:
		syntax.Fail(at, "%s takes %s, but is given %d.", name, phrase.Counted(b.most, "argument"), len(args))
	}
	return b.compile(c, at, values)
}

// requireChain guards what only a step can do: the top of a script runs before there is a chain.
func (c *compiler) requireChain(at syntax.Node, name string) {
	if !c.inEntry {
		syntax.Fail(at, "%s() works only during a step, so move this into a function. What is outside them is worked out once.", name)
	}
}

func (c *compiler) requireModel(at syntax.Node, name string) {
	if !c.hasModel {
		syntax.Fail(at, "this function works on numbers alone, so it has no %s(). normal(1) and uniform(1) each give one random number.", name)
	}
}

func (c *compiler) at(at syntax.Node, args []value) value {
	c.requireModel(at, "at")
	c.requireChain(at, "at")
	switch w := args[0]; w.kind {
	case likeW:
	case likeX:
		syntax.Fail(at, "at takes a vector like w, but is given one like x, which has another shape. A sampler moves in w, so write .w in place of .x.")
	default:
		syntax.Fail(at, "at takes a vector like w, such as here.w + normal(), but is given %s.", w)
	}
	result := c.newSlot(at, pointKind)
	to, from, loops, withGradient := result.slot, args[0].slot, c.loops, false
	c.finishers = append(c.finishers, func() { withGradient = result.origin.root().gradientRead })
	c.emit(func(m *machine) {
		m.points[to] = m.evaluate(m.vectors[from], withGradient)
		m.checkBudget(loops)
	})
	result.spare = true
	return result
}

func uniforms(m *machine, dst []float64) {
	for i := range dst {
		dst[i] = m.noise.Uniform()
	}
}

func wrongDraw(at syntax.Node, name string) *syntax.Error {
	return syntax.Errorf(at, "%s() gives a vector like w, and %[1]s(1) gives one number. It takes nothing else: to scale or shift it, use * and +.", name)
}

func randomDraw(name string, fill func(m *machine, dst []float64)) func(*compiler, syntax.Node, []value) value {
	return func(c *compiler, at syntax.Node, args []value) value {
		c.requireChain(at, name)
		if len(args) == 1 {
			if !args[0].known || args[0].number != 1 {
				panic(wrongDraw(at, name))
			}
			return c.computed(at, func(m *machine) float64 {
				m.spend(1, slow)
				fill(m, m.oneDraw[:])
				return m.oneDraw[0]
			})
		}
		c.requireModel(at, name)
		result := c.temporary(at, likeW)
		to := result.slot
		c.emit(func(m *machine) { fill(m, m.output(to, middling)) })
		return result
	}
}

func (c *compiler) unit(at syntax.Node, args []value) value {
	c.requireModel(at, "unit")
	if args[0].kind != numberKind {
		syntax.Fail(at, "unit takes the number of an element, but is given %s.", args[0])
	}
	result := c.temporary(at, likeW)
	to, index := result.slot, args[0].slot
	c.emit(func(m *machine) {
		dst := m.output(to, quick)
		clear(dst)
		dst[elementAt(at, m.numbers[index], len(dst))] = 1
	})
	return result
}

// reduction makes one number of a vector, and leaves a number as it is.
func reduction(name string, reduce func([]float64) float64) func(*compiler, syntax.Node, []value) value {
	return func(c *compiler, at syntax.Node, args []value) value {
		if commonKind(at, name, args...) == numberKind {
			return args[0]
		}
		from := args[0].slot
		return c.computed(at, func(m *machine) float64 { return reduce(m.output(from, quick)) })
	}
}

// extreme is min or max, of one vector or of two numbers.
func extreme(name, elementwise string, reduce func([]float64) float64) func(*compiler, syntax.Node, []value) value {
	return func(c *compiler, at syntax.Node, args []value) value {
		if len(args) == 1 {
			return reduction(name, reduce)(c, at, args)
		}
		if commonKind(at, name, args...) != numberKind {
			syntax.Fail(at, "%s compares two numbers. For vectors, write %s(a, b).", name, elementwise)
		}
		return c.combine(at, elementwise, args[0], args[1])
	}
}

func (c *compiler) dot(at syntax.Node, a, b value) value {
	commonKind(at, "dot", a, b)
	if a.kind == numberKind || b.kind == numberKind {
		return c.combine(at, "*", a, b)
	}
	if a.boolean && b.boolean {
		syntax.Fail(at, "NumPy does not count with dot between two comparisons. Write sum(a & b).")
	}
	left, right := a.slot, b.slot
	return c.computed(at, func(m *machine) float64 { return floats.Dot(m.output(left, quick), m.vectors[right]) })
}

func (c *compiler) length(at syntax.Node, args []value) value {
	if !args[0].kind.isVector() {
		syntax.Fail(at, "len takes a vector, such as here.w, but is given %s.", args[0])
	}
	of := args[0].slot
	return c.computed(at, func(m *machine) float64 { return float64(len(m.vectors[of])) })
}

func (c *compiler) truncate(at syntax.Node, args []value) value {
	if args[0].kind != numberKind {
		syntax.Fail(at, "int takes a number, but is given %s. floor works on vectors too.", args[0])
	}
	of := args[0].slot
	return c.computed(at, func(m *machine) float64 { return math.Trunc(m.numbers[of]) })
}

func (c *compiler) where(at syntax.Node, args []value) value {
	k := commonKind(at, "where", args...)
	if k == numberKind {
		condition, yes, no := args[0].slot, args[1].slot, args[2].slot
		return c.computed(at, func(m *machine) float64 {
			if m.numbers[condition] != 0 {
				return m.numbers[yes]
			}
			return m.numbers[no]
		})
	}
	for i := range args {
		args[i] = c.broadcast(at, args[i], k)
	}
	result := c.resultOf(at, k, args...)
	to, condition, yes, no := result.slot, args[0].slot, args[1].slot, args[2].slot
	return c.emitFor(result, func(m *machine) {
		functions.Select(m.output(to, middling), m.vectors[condition], m.vectors[yes], m.vectors[no])
	})
}
