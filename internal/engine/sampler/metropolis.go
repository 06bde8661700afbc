package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

// proposal is a Metropolis–Hastings proposal, for samplers that need one evaluation at the proposed w.
type proposal interface {
	// setDelta is called before the first draw, and whenever δ changes.
	setDelta(delta float64)
	// draw sets to.W, and returns the auxiliary variable if there is one.
	draw(to, from *Position, noise Noise) (auxiliary []float64)
	logRatio(to, from *Position) float64
}

// metropolis makes a transition of a proposal.
type metropolis struct {
	evaluator *model.Evaluator
	proposal  proposal
	// evaluate is the evaluator's Values or Gradients, and cost is what that takes. drawCost is the proposal's own.
	evaluate       func(*model.Point)
	cost, drawCost Work
	start          placement

	// delta is the one that the proposal has, and next is the proposed position.
	delta float64
	next  Position
}

// withValues is the transition of a proposal that needs only f and d.
func withValues(ev *model.Evaluator, p proposal) *metropolis {
	return &metropolis{evaluator: ev, proposal: p, evaluate: ev.Values, cost: valueWork}
}

// withGradient is the transition of a proposal that needs e.
func withGradient(ev *model.Evaluator, p proposal) *metropolis {
	return &metropolis{evaluator: ev, proposal: p, evaluate: ev.Gradients, cost: gradientWork}
}

func (m *metropolis) Start(w *Walker) {
	m.evaluate(m.start.place(m.evaluator, w))
	w.Report.Work = m.cost
}

// prepare brings the proposal to the walker's δ.
func (m *metropolis) prepare(w *Walker) {
	if m.next.W == nil {
		m.next, m.delta = m.start.origin(m.evaluator), math.NaN()
	}
	if m.delta != w.Delta {
		m.delta = w.Delta
		m.proposal.setDelta(w.Delta)
	}
}

func (m *metropolis) Step(w *Walker) {
	m.prepare(w)
	w.Report.Auxiliary = m.proposal.draw(&m.next, &w.Position, w.Noise)
	m.evaluate(&m.next.Point)
	w.Decide(&m.next, m.proposal.logRatio(&m.next, &w.Position))
	w.Report.Work = m.cost
	w.Report.Add(m.drawCost)
}

// Decide accepts or rejects next by its log ratio, and reports that. On acceptance the two positions are swapped, so nothing is copied.
func (w *Walker) Decide(next *Position, logRatio float64) {
	w.decideBy(w.Noise.Uniform(), next, logRatio)
}

// decideBy is Decide, with the uniform draw given.
func (w *Walker) decideBy(uniform float64, next *Position, logRatio float64) {
	r := &w.Report
	r.LogRatio, r.Alpha, r.Proposal = logRatio, acceptance(logRatio), next.W
	if r.Accepted = uniform < r.Alpha; r.Accepted {
		w.Position, *next = *next, w.Position
	}
}

// acceptance is min(1, exp L). A ratio that is not finite is a rejection.
func acceptance(logRatio float64) float64 {
	switch {
	case math.IsNaN(logRatio) || math.IsInf(logRatio, 0):
		return 0
	case logRatio >= 0:
		return 1
	}
	return math.Exp(logRatio)
}
