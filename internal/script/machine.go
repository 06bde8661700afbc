package script

import (
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
	"gradlab/internal/num"
	"gradlab/internal/script/syntax"
)

// The limits on one step. An operation is about two nanoseconds' work, and evaluations count among the operations too.
const (
	MaxOperations  = 100_000_000
	MaxEvaluations = 10_000
	// assuredEvaluations are allowed on any model, however large it is.
	assuredEvaluations = 128

	operationsPerYield = 1_000_000
	// instructionCost is what any instruction takes, beside the cost of its elements.
	instructionCost = 3
)

// cost is the operations that an elementwise instruction takes for four elements.
type cost int

const (
	quick    cost = 1
	middling cost = 6
	slow     cost = 60
)

// machine runs a program. It serves one goroutine.
type machine struct {
	program *program
	next    int
	numbers []float64
	vectors [][]float64
	points  []*point
	noise   sampler.Noise
	oneDraw [1]float64

	// operations and work count the present run, and budget is the most operations that it may take.
	operations, budget int
	work               sampler.Work
	// nextYield is the count of operations at which it will next yield.
	nextYield int
	yield     linalg.Yield

	// field is the zero value for a function of numbers alone.
	field
}

// newMachine takes a nil evaluator for a program without a model.
func newMachine(p *program, ev *model.Evaluator) *machine {
	m := &machine{program: p, numbers: append([]float64(nil), p.numbers...), budget: MaxOperations, nextYield: operationsPerYield}
	if ev == nil {
		return m
	}
	m.field, m.yield = newField(ev), ev.Yield
	m.budget = max(m.budget, assuredEvaluations*m.evaluationCost)
	m.vectors, m.points = make([][]float64, len(p.vectors)), make([]*point, p.points)
	m.vectors[0] = ev.Gamma // the compiler's first vector
	for i, v := range p.vectors {
		if !v.view {
			m.vectors[i] = make([]float64, v.kind.length(ev.Model))
		}
	}
	return m
}

// run runs the code from one place to another.
func (m *machine) run(from, to int) (err error) {
	defer syntax.Catch(&err)
	m.nextYield -= m.spent()
	m.operations, m.work = 0, sampler.Work{}
	code := m.program.code[:to]
	for m.next = from; m.next < len(code); m.operations += instructionCost {
		m.next++
		code[m.next-1](m)
		if m.spent() >= m.nextYield {
			m.nextYield = m.spent() + operationsPerYield
			m.yield.Now()
		}
	}
	return nil
}

func (m *machine) spend(elements int, price cost) { m.operations += elements * int(price) / 4 }

// output returns a vector that an instruction is about to go through, and counts that.
func (m *machine) output(slot int, price cost) []float64 {
	v := m.vectors[slot]
	m.spend(len(v), price)
	return v
}

func (m *machine) spent() int { return m.operations + m.work.Evaluations*m.evaluationCost }

// checkBudget ends a step that has taken too much, within these loops. Code without a loop is bounded by its length.
func (m *machine) checkBudget(loops []loop) {
	if len(loops) == 0 || (m.spent() <= m.budget && m.work.Evaluations <= MaxEvaluations) {
		return
	}
	longest := loops[0]
	for _, l := range loops {
		if m.numbers[l.rounds] > m.numbers[longest.rounds] {
			longest = l
		}
	}
	syntax.Fail(longest, "this loop does not seem to end. It was stopped after %s rounds, which is the limit on the work of one step. "+
		"Can its condition ever become false, and is its range small?", num.Count(int(m.numbers[longest.rounds])))
}
