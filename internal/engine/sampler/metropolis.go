package sampler

import (
	"math"

	"gradlab/internal/engine/model"
)

// proposal is one chain's Metropolis–Hastings proposal, for samplers that need one evaluation at the proposed w.
type proposal interface {
	// setDelta is called before the first draw, and whenever δ changes.
	setDelta(delta float64)
	// draw sets to.W, and returns the auxiliary variable if there is one.
	draw(to, from *Position, noise Noise) (auxiliary []float64)
	logRatio(to, from *Position) float64
}

// metropolis makes a transition of a proposal.
type metropolis struct {
	evaluator   *model.Evaluator
	newProposal func() proposal
	// evaluate is the evaluator's Values or Gradients, and cost is what that takes.
	evaluate func([]*model.Point)
	cost     Work
	start    placement

	slots  []*slot
	points []*model.Point
}

// slot is the scratch space of one walker.
type slot struct {
	proposal
	delta float64
	next  Position
}

// withValues is the transition of a proposal that needs only f and d.
func withValues(ev *model.Evaluator, newProposal func() proposal) *metropolis {
	return &metropolis{evaluator: ev, newProposal: newProposal, evaluate: ev.Values, cost: valueWork}
}

// withGradient is the transition of a proposal that needs e.
func withGradient(ev *model.Evaluator, newProposal func() proposal) *metropolis {
	return &metropolis{evaluator: ev, newProposal: newProposal, evaluate: ev.Gradients, cost: gradientWork}
}

func (m *metropolis) Start(walkers []*Walker) {
	m.evaluate(m.start.place(m.evaluator, walkers))
	for _, w := range walkers {
		w.Report.Work = m.cost
	}
}

// prepare gives each walker a slot whose proposal is at the walker's δ.
func (m *metropolis) prepare(walkers []*Walker) {
	for i, w := range walkers {
		if i == len(m.slots) {
			s := &slot{proposal: m.newProposal(), delta: math.NaN(), next: w.Position.Clone()}
			m.slots, m.points = append(m.slots, s), append(m.points, &s.next.Point)
		}
		if s := m.slots[i]; s.delta != w.Delta {
			s.delta = w.Delta
			s.setDelta(w.Delta)
		}
	}
}

func (m *metropolis) Step(walkers []*Walker) {
	m.prepare(walkers)
	m.propose(walkers)
}

func (m *metropolis) propose(walkers []*Walker) {
	for i, w := range walkers {
		w.Report.Auxiliary = m.slots[i].draw(&m.slots[i].next, &w.Position, w.Noise)
	}
	m.evaluate(m.points[:len(walkers)])
	for i, w := range walkers {
		s := m.slots[i]
		w.Decide(&s.next, s.logRatio(&s.next, &w.Position))
		w.Report.Work = m.cost
	}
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
