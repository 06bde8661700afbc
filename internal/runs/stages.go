package runs

import (
	"fmt"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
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

// moveOn gives a sampler its next work, if it has none. It is called with the manager's lock.
func (r *Run) moveOn(index int) {
	s, at := r.Record.Samplers[index], &r.stages[index]
	hasGroups := func() bool { return slices.ContainsFunc(r.groups, func(g *group) bool { return g.sampler == s }) }
	if *at == drawing && !hasGroups() && !r.state.Ended() {
		r.groups = append(r.groups, formGroups(r.Record, index, max(r.manager.config.Workers, r.manager.remoteSlots))...)
	}
	if hasGroups() {
		s.DropAnalysis()
		return
	}
	if r.analysis == NoAnalysis {
		return
	}

	goesOn := r.Record.GoesOn() && !r.state.Ended()
	if *at == drawing && goesOn && s.Analysis() == nil && !s.OutOfTime() {
		*at = glancing
		r.review(index, glanced)
	}
	if *at == drawing || *at == glanced {
		*at = analysing
		if s.Analysis() == nil {
			ranking, later := s.Analyse(r.analysis == RankingOnly)
			r.rankingJobs, r.laterJobs = append(r.rankingJobs, ranking...), append(r.laterJobs, later...)
		}
	}
	if *at == analysing && s.Analysis().Over() {
		*at = settled
		if goesOn && s.GaveUp() == "" {
			*at = reviewing
			r.review(index, settled)
		}
	}
}

// review queues the decision whether a sampler goes on drawing. If it does not, it moves to the next stage.
func (r *Run) review(index int, next stage) {
	s := r.Record.Samplers[index]
	r.rankingJobs = slices.Insert(r.rankingJobs, 0, func(*summary.Scratch) error {
		if s.OutOfTime() && s.Kept() > 0 {
			s.SetPlanned(s.Kept())
		}
		if shortfall := s.Shortfall(); shortfall > 1 {
			if err := r.lengthen(index, shortfall); err != nil {
				s.GiveUp(err)
			} else {
				next = drawing
			}
		}
		r.manager.mu.Lock()
		defer r.manager.mu.Unlock()
		r.stages[index] = next
		return nil
	})
}

// lengthen plans more draws for a sampler, within the limits and the quota, or says why it cannot.
func (r *Run) lengthen(index int, shortfall float64) error {
	m, s := r.manager, r.Record.Samplers[index]
	if s.OutOfTime() {
		return fmt.Errorf("each chain has used its %g s", *r.Record.Spec.MaxSeconds)
	}
	draws, err := s.NextLength(shortfall)
	if err != nil {
		return err
	}
	m.starting.Lock()
	defer m.starting.Unlock()
	lengths := r.Record.Lengths()
	lengths[index] = draws
	plan := r.Record.WithDraws(lengths)
	if err := plan.CheckSize(); err != nil {
		return fmt.Errorf("%s draws would pass the limit on a run's size", summary.Count(draws))
	}
	if err := m.checkQuota(r.user, []*engine.Plan{plan}, r); err != nil {
		return fmt.Errorf("with %s draws, %w", summary.Count(draws), err)
	}
	s.SetPlanned(draws)
	m.mu.Lock()
	defer m.mu.Unlock()
	r.memory = memoryOf(plan)
	return nil
}
