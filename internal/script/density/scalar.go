package density

import (
	"math"
	"slices"
	"sync"
)

// scalarProgram works out some nodes for one set of inputs. It is safe for many goroutines.
type scalarProgram struct {
	nodes []*node
	// places says where a frame has each node.
	places map[*node]int
	steps  []scalarStep
	// inputs and outputs are places.
	inputs, outputs []int
	frames          sync.Pool
}

type scalarStep struct {
	scalar       func(a, b, c float64) float64
	dst, a, b, c int
}

// frame has a value for each of a program's nodes.
type frame struct {
	program *scalarProgram
	values  []float64
}

func newScalarProgram(inputs, outputs []*node) *scalarProgram {
	p := &scalarProgram{nodes: ordered(slices.Concat(inputs, outputs), func(*node) bool { return false }), places: map[*node]int{}}
	start := make([]float64, len(p.nodes))
	for i, n := range p.nodes {
		p.places[n], start[i] = i, math.NaN()
		if n.isConstant() {
			start[i] = n.number()
		} else if n.op.scalar != nil {
			p.steps = append(p.steps, scalarStep{n.op.scalar, i, p.places[n.args[0]], p.places[n.args[1]], p.places[n.args[2]]})
		}
	}
	for _, n := range inputs {
		p.inputs = append(p.inputs, p.places[n])
	}
	for _, n := range outputs {
		p.outputs = append(p.outputs, p.places[n])
	}
	p.frames.New = func() any { return &frame{p, slices.Clone(start)} }
	return p
}

// run takes the inputs in two parts, end to end. The frame must be released.
func (p *scalarProgram) run(first, rest []float64) *frame {
	f := p.frames.Get().(*frame)
	v := f.values
	for i, place := range p.inputs {
		if i < len(first) {
			v[place] = first[i]
		} else {
			v[place] = rest[i-len(first)]
		}
	}
	for _, s := range p.steps {
		v[s.dst] = s.scalar(v[s.a], v[s.b], v[s.c])
	}
	return f
}

func (f *frame) output(i int) float64 { return f.values[f.program.outputs[i]] }

func (f *frame) of(n *node) float64 { return f.values[f.program.places[n]] }

func (f *frame) release() { f.program.frames.Put(f) }

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// culprit goes back from a node that is not finite to where that began.
func (f *frame) culprit(n *node) *node {
	args := n.args[:]
	if n.op == opChoose {
		args = []*node{n.args[1]}
		if f.of(n.args[0]) == 0 {
			args[0] = n.args[2]
		}
	}
	for _, arg := range args {
		if arg != nil && !finite(f.of(arg)) {
			return f.culprit(arg)
		}
	}
	return n
}
