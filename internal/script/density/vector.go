package density

import (
	"sync"

	"gonum.org/v1/gonum/floats"
)

// block is how many rows are worked on at a time, so that their values stay in the nearest cache.
const block = 256

// vectorProgram works out some nodes for many rows, from its leaves. It is safe for many goroutines.
type vectorProgram struct {
	// A workspace's slots are the leaves, and then the registers.
	leaves  []*node
	steps   []vectorStep
	outputs []int
	// cost is that of a row.
	cost       int
	workspaces sync.Pool
}

type vectorStep struct {
	vector       func(dst, a, b, c []float64)
	dst, a, b, c int
}

// source has a leaf's values: one for each row, or if it is uniform, one block of the same value.
type source struct {
	values  []float64
	uniform bool
}

func newVectorProgram(outputs []*node, isLeaf func(*node) bool) *vectorProgram {
	p, slots, uses := &vectorProgram{}, map[*node]int{}, map[*node]int{}
	var inner []*node
	for _, n := range ordered(outputs, isLeaf) {
		if isLeaf(n) {
			slots[n], p.leaves = len(p.leaves), append(p.leaves, n)
			continue
		}
		inner = append(inner, n)
		for _, arg := range n.args {
			uses[arg]++
		}
	}
	for _, n := range outputs {
		uses[n]++
	}

	count, free := len(p.leaves), []int{}
	for _, n := range inner {
		if len(free) == 0 {
			free, count = append(free, count), count+1
		}
		slots[n], free = free[len(free)-1], free[:len(free)-1]
		p.steps = append(p.steps, vectorStep{n.op.vector, slots[n], slots[n.args[0]], slots[n.args[1]], slots[n.args[2]]})
		p.cost += n.op.cost
		for _, arg := range n.args {
			if uses[arg]--; uses[arg] == 0 && arg != nil && !isLeaf(arg) {
				free = append(free, slots[arg])
			}
		}
	}
	for _, n := range outputs {
		p.outputs = append(p.outputs, slots[n])
	}
	p.workspaces.New = func() any {
		w := &workspace{make([][]float64, count)}
		for i := len(p.leaves); i < count; i++ {
			w.slots[i] = make([]float64, block)
		}
		return w
	}
	return p
}

type workspace struct{ slots [][]float64 }

// run covers so many rows from first on. x starts at that row, and stands in for a leaf that has no source.
// Each output goes to its dst, which may be x. One whose dst is nil is added to the sum.
func (p *vectorProgram) run(sources []source, first, rows int, x []float64, dsts ...[]float64) (sum float64) {
	w := p.workspaces.Get().(*workspace)
	slots := w.slots
	for top := 0; top < rows; top += block {
		n := min(block, rows-top)
		for i, s := range sources {
			switch {
			case s.uniform:
				slots[i] = s.values
			case s.values == nil:
				slots[i] = x[top:]
			default:
				slots[i] = s.values[first+top:]
			}
		}
		for _, s := range p.steps {
			s.vector(slots[s.dst][:n], slots[s.a], slots[s.b], slots[s.c])
		}
		for i, dst := range dsts {
			if output := slots[p.outputs[i]][:n]; dst == nil {
				sum += floats.Sum(output)
			} else {
				copy(dst[top:], output)
			}
		}
	}
	clear(slots[:len(sources)])
	p.workspaces.Put(w)
	return sum
}
