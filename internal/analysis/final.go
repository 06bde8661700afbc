package analysis

import (
	"cmp"
	"sync"
	"sync/atomic"

	"gradlab/internal/engine/forecast"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// Final holds the figures from all of a sampler's draws.
type Final struct {
	*judge.Summary
	heldOut    atomic.Pointer[forecast.Scores]
	departure  atomic.Pointer[judge.Departure]
	statistics func() map[string]num.Float
}

func (s *Sampler) newFinal(draws int) *Final {
	return &Final{statistics: sync.OnceValue(func() map[string]num.Float { return s.statistics(draws) })}
}

// Final returns nil until Analyse is called.
func (s *Sampler) Final() *Final { return s.final.Load() }

// DropFinal is called when the chains are to move again.
func (s *Sampler) DropFinal() {
	if s.final.Swap(nil) != nil {
		s.of.Touch()
	}
}

// Analyse starts on the final figures, from the draws that all chains have. It leaves all that is costly to the tasks
// that it returns: see judge.Summarise.
func (s *Sampler) Analyse(slowestOnly bool) (ranking, comparing []judge.Task) {
	draws := s.Kept()
	f := s.newFinal(draws)
	options := judge.Options{SlowestOnly: slowestOnly, AfterPass: func() {
		if f.Ranked() {
			s.Standing() // so that no request has to work it out
		}
		s.of.Touch()
	}}
	if s.Data().Holdout != nil {
		options.Further = append(options.Further, func(scratch *judge.Scratch) error {
			scores, err := s.Fit().ScoreHeldOut(scratch.Yield)
			if err == nil {
				f.heldOut.Store(&scores)
			}
			return err
		})
	}
	f.Summary, ranking, comparing = judge.Summarise(s.Trace(draws), options)
	s.final.Store(f)
	s.of.Touch()
	return ranking, comparing
}

// SavedFinal is a Final as a plain value.
type SavedFinal struct {
	judge.Components
	Draws     int
	Complete  bool
	Reason    *string
	HeldOut   *forecast.Scores
	Departure *judge.Departure
}

// Save returns nil for nil, and while any task is left.
func (f *Final) Save() *SavedFinal {
	if f == nil || !f.Over() {
		return nil
	}
	saved := &SavedFinal{Components: f.Components, Draws: f.Draws(), Complete: f.Complete(), HeldOut: f.heldOut.Load(), Departure: f.Departure()}
	if reason := f.Reason(); reason != "" {
		saved.Reason = &reason
	}
	return saved
}

// Restore gives the sampler the final figures that were saved, if there are any.
func (s *Sampler) Restore(saved *SavedFinal) {
	s = s.Counted()
	if saved == nil || saved.Draws > s.Kept() {
		return
	}
	if s.IsOutside() && (s.Awaited() || saved.Draws < s.Kept() || len(saved.ESS) != len(s.Chains)) { // a batch came while they were saved
		return
	}
	f, reason := s.newFinal(saved.Draws), cmp.Or(saved.Reason, new(string))
	f.Summary = judge.Restore(s.Trace(saved.Draws), saved.Components, saved.Complete, *reason)
	f.heldOut.Store(saved.HeldOut)
	f.departure.Store(saved.Departure)
	s.final.Store(f)
}

// Finals returns each sampler's Final, or nil where it has not begun.
func (run *Analysis) Finals() (finals []*Final) {
	for _, s := range run.Counted().Samplers {
		finals = append(finals, s.Final())
	}
	return finals
}
