package density

import (
	"math"

	"gradlab/internal/script/syntax"
)

// dependence says what a node's value varies with.
type dependence uint8

const (
	onParameters dependence = 1 << iota
	onRow
	// onX is for the latent value, and for a target's a and b.
	onX
)

// node is one number of a row's calculation. It never changes once it is made.
type node struct {
	formula
	// id is greater than those of its arguments.
	id      int
	depends dependence
	// Pos is where the script first needed it.
	syntax.Pos
}

// formula is all that decides a node's value, so that one node serves for equal formulas.
type formula struct {
	op   *operation
	args [3]*node
	// bits are those of a constant.
	bits uint64
	// text is the name of an input, or says why a value is missing.
	text string
}

func (n *node) number() float64 { return math.Float64frombits(n.bits) }

func (n *node) isConstant() bool { return n.op == opConstant }

func (n *node) is(value float64) bool { return n.isConstant() && n.number() == value }

func (n *node) varies() bool { return n.depends&onX != 0 }

// graph makes nodes, within the limits. Its methods fail with syntax.Fail.
type graph struct {
	nodes       map[formula]*node
	zero, one   *node
	derivatives map[[2]*node]*node
	logarithms  map[*node]*node
	// booleans marks the choices between values that are 0 or 1.
	booleans map[*node]bool
	// at is the place in the script that is being traced.
	at    syntax.Pos
	steps int
}

func newGraph() *graph {
	g := &graph{nodes: map[formula]*node{}, derivatives: map[[2]*node]*node{}, logarithms: map[*node]*node{}, booleans: map[*node]bool{}, at: syntax.Pos{Line: 1, Column: 1}}
	g.zero, g.one = g.constant(0), g.constant(1)
	return g
}

// spend counts the compiler's own work.
func (g *graph) spend(steps int) {
	g.steps += steps
	if g.steps > mostSteps || len(g.nodes) > mostNodes {
		syntax.Fail(g.at, "this is too long a calculation. gradlab writes out every call and every pass of a loop, and has room for %d operations. Does a loop never end?", mostNodes)
	}
}

func (g *graph) intern(f formula, depends dependence) *node {
	g.spend(1)
	n := g.nodes[f]
	if n == nil {
		n = &node{f, len(g.nodes), depends, g.at}
		g.nodes[f] = n
	}
	return n
}

func (g *graph) constant(value float64) *node {
	return g.intern(formula{op: opConstant, bits: math.Float64bits(value)}, 0)
}

func (g *graph) input(name string, depends dependence) *node {
	return g.intern(formula{op: opInput, text: name}, depends)
}

// missing stands for a value that Python would not have. It is NaN, and is a fault only on rows that reach it.
func (g *graph) missing(why string) *node {
	return g.intern(formula{op: opMissing, text: why, bits: uint64(g.at.Line)}, onParameters)
}

// make applies an operation just as it is given, and works out one on constants.
func (g *graph) make(op *operation, args ...*node) *node {
	f, depends := formula{op: op}, dependence(0)
	var numbers [3]float64
	for i, arg := range args {
		f.args[i], numbers[i] = arg, arg.number()
		depends |= arg.depends
	}
	if depends == 0 {
		return g.constant(op.scalar(numbers[0], numbers[1], numbers[2]))
	}
	return g.intern(f, depends)
}

// ordered lists the nodes that some outputs need, each after its arguments. It does not look behind a leaf.
func ordered(outputs []*node, isLeaf func(*node) bool) (list []*node) {
	seen := map[*node]bool{nil: true}
	var visit func(*node)
	visit = func(n *node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if !isLeaf(n) {
			for _, arg := range n.args {
				visit(arg)
			}
		}
		list = append(list, n)
	}
	for _, n := range outputs {
		visit(n)
	}
	return list
}
