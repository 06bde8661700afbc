package runs

import (
	"fmt"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
)

// stage is where one sampler stands. It goes through them in order, unless a review sends it back to drawing.
type stage int

const (
	drawing stage = iota
	// glancing is a cheap review, which spares the analysis of chains that are clearly too short.
	glancing
	glanced
	analysing
	reviewing
	settled
)

// moveOn takes a sampler to its next stage once the work of this one is done. It is called with the scheduler's lock.
func (r *Run) moveOn(index int) {
	s, at := r.Analysis.Samplers[index], &r.stages[index]
	hasChains := func() bool { return slices.ContainsFunc(r.chains, func(c *chainTask) bool { return c.entry == index }) }
	if *at == drawing && !hasChains() && !r.state.Ended() {
		r.chains = append(r.chains, r.chainTasks(index)...)
	}
	if hasChains() {
		s.DropFinal()
		return
	}
	goesOn := r.Record.GoesOn() && !r.state.Ended()
	if !goesOn || *at == settled {
		clear(r.steppers[index])
	}
	if r.depth == NoAnalysis {
		return
	}

	if *at == drawing && goesOn && s.Final() == nil && !r.outOfTime(s.ChainSet) {
		*at = glancing
		r.review(index, glanced)
	}
	if *at == drawing || *at == glanced {
		*at = analysing
		if s.Final() == nil {
			ranking, later := s.Analyse(r.depth == RankingOnly)
			r.rankingJobs, r.laterJobs = append(r.rankingJobs, ranking...), append(r.laterJobs, later...)
		}
	}
	if *at == analysing && s.Final().Over() {
		*at = settled
		if goesOn && s.GaveUp() == "" {
			*at = reviewing
			r.review(index, settled)
		}
	}
}

// review queues the decision whether a sampler goes on drawing. If it does not, it moves to the next stage.
func (r *Run) review(index int, next stage) {
	s := r.Analysis.Samplers[index]
	r.rankingJobs = slices.Insert(r.rankingJobs, 0, func(scratch *analysis.Scratch) error {
		scratch.Clear() // the review needs its room
		if r.outOfTime(s.ChainSet) && s.Kept() > 0 {
			s.SetPlanned(s.Kept())
		}
		if shortfall := s.Shortfall(scratch.Yield); shortfall > 1 {
			if err := r.lengthen(index, shortfall); err != nil {
				s.GiveUp(err)
			} else {
				next = drawing
			}
		}
		r.scheduler.mu.Lock()
		defer r.scheduler.mu.Unlock()
		r.stages[index] = next
		return nil
	})
}

// lengthen plans more draws for a sampler, within the limits and the quota, or says why it cannot.
func (r *Run) lengthen(index int, shortfall float64) error {
	m, s := r.manager, r.Analysis.Samplers[index]
	if r.outOfTime(s.ChainSet) {
		return fmt.Errorf("each chain has used its %g s", *r.Record.Spec.MaxSeconds)
	}
	draws, err := r.nextLength(s.ChainSet, shortfall)
	if err != nil {
		return err
	}
	m.quotas.Lock()
	defer m.quotas.Unlock()
	lengths := r.Record.Lengths()
	lengths[index] = draws
	longer := r.Record.WithDraws(lengths)
	if err := m.scheduler.checkSize(longer); err != nil {
		return fmt.Errorf("%s draws would pass the limit on a run's size", analysis.Count(draws))
	}
	if err := m.quotas.check(r.user, []*plan.Plan{longer}, r); err != nil {
		return fmt.Errorf("with %s draws, %w", analysis.Count(draws), err)
	}
	s.SetPlanned(draws)
	r.scheduler.mu.Lock()
	defer r.scheduler.mu.Unlock()
	r.size = r.scheduler.sizeOf(longer)
	if !r.scheduler.grow(r.lease, r.size.total()) {
		r.lease.working = false
		if r.state == Running {
			r.state = Queued
		}
		r.scheduler.admit()
	}
	return nil
}
