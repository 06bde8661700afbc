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
	// code has three parts. It sets the script's constants up to entry, runs its function up to exit, and then has the steady values.
	code        []instruction
	entry, exit int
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
	steadyCode    []instruction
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
	// finishers run once the whole script is known.
	finishers []func()
}

func newCompiler(file *syntax.File, hasModel bool) *compiler {
	c := &compiler{hasModel: hasModel, free: map[kind][]value{}}
	c.module = &scope{names: map[string]*variable{}}
	c.scope, c.gamma = c.module, c.newView(likeW)
	c.gamma.steady = true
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
	c.exit, c.code = len(c.code), append(c.code, c.steadyCode...)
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
