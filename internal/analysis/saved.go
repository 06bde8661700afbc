package analysis

import "gradlab/internal/engine/forecast"

// SavedFinal is a Final as a plain value.
type SavedFinal struct {
	Components
	Draws    int
	Complete bool
	Reason   *string
	HeldOut  *forecast.Scores
}

// Save must not be called while jobs are under way. It returns nil for nil.
func (f *Final) Save() *SavedFinal {
	if f == nil {
		return nil
	}
	return &SavedFinal{f.Components, f.draws, f.Complete(), f.reason.Load(), f.heldOut.Load()}
}

// Restore gives the sampler the final figures that were saved, if there are any.
func (s *Sampler) Restore(saved *SavedFinal) {
	if saved != nil {
		f := s.newFinal(saved.Components, saved.Draws, !saved.Complete)
		f.reason.Store(saved.Reason)
		f.heldOut.Store(saved.HeldOut)
		s.final.Store(f)
	}
}

// Finals returns each sampler's Final, or nil where it has not begun.
func (run *Analysis) Finals() (finals []*Final) {
	for _, s := range run.Samplers {
		finals = append(finals, s.Final())
	}
	return finals
}
