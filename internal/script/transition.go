package script

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script/functions"
)

// gradientRead is 1 among a walker's vectors once its position's e has been computed and counted.
const gradientRead = "gradient_read"

type transition struct {
	*step
	machine *machine
	current point
	// failure is that of the script's constants.
	failure error
	// steadyOperations made the steady values. Each step counts them, so that its count does not depend on the steps before.
	steadyOperations int
}

func newTransition(s *step, ev *model.Evaluator) *transition {
	t := &transition{step: s, machine: newMachine(s.program, ev)}
	t.failure = t.machine.run(0, s.entry)
	t.machine.numbers[s.delta] = math.NaN()
	return t
}

func (t *transition) Start(w *sampler.Walker) {
	t.machine.evaluator.Values(w.Place(t.machine.evaluator))
	w.Set(gradientRead, []float64{0})
	w.Delta = min(w.Delta, t.mostDelta)
	w.Report.Work = sampler.Work{Products: 1, Evaluations: 1}
}

func (t *transition) Step(w *sampler.Walker) {
	m, r, wasRead := t.machine, &w.Report, w.Vectors[gradientRead]
	t.current.Position, t.current.known = w.Position, known{hasE: wasRead[0] == 1, countedE: wasRead[0] == 1}
	clear(m.points)
	m.noise, m.points[t.here] = w.Noise, &t.current
	r.Failure = t.propose(min(w.Delta, t.mostDelta))
	r.Work, r.Operations = m.work, m.operations+t.steadyOperations
	if r.Failure != nil {
		r.Accepted, r.Alpha, r.LogRatio, r.Proposal = false, 0, math.NaN(), w.W
		r.Set(NaNRatios.Name, 0)
		return
	}

	proposal := m.points[t.proposal]
	logRatio := usableRatio(proposal, m.numbers[t.logRatio])
	r.Set(NaNRatios.Name, functions.Truth(math.IsNaN(logRatio)))
	w.Decide(&proposal.Position, logRatio)
	if proposal == &t.current { // the script has rejected by itself, and tuning must know
		r.Accepted, r.Alpha = false, 0
	}
	if !r.Accepted {
		proposal = &t.current
	}
	wasRead[0] = functions.Truth(proposal.countedE)
}

func (t *transition) propose(delta float64) error {
	m := t.machine
	if t.failure == nil && m.numbers[t.delta] != delta {
		m.numbers[t.delta] = delta
		t.failure = m.run(t.exit, len(t.code))
		t.steadyOperations = m.operations
	}
	if t.failure != nil {
		return t.failure
	}
	return m.run(t.entry, t.exit)
}

// usableRatio keeps a chain from a point that has no density, whatever ratio the script gives it.
func usableRatio(proposal *point, logRatio float64) float64 {
	switch {
	case math.IsInf(logRatio, -1):
		return logRatio
	case math.IsNaN(proposal.F) || math.IsInf(proposal.F, 0) || !(floats.Dot(proposal.W, proposal.W) < math.Inf(1)):
		return math.NaN()
	}
	return min(logRatio, math.MaxFloat64) // Decide rejects an infinite one, but here it means that the move is certain
}
