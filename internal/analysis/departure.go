package analysis

import (
	"gradlab/internal/judge"
	"gradlab/internal/reference"
	"gradlab/internal/turn"
)

// Departure is what the check of an outside entry against the reference found. It is nil until that is over, and for nil.
func (f *Final) Departure() *judge.Departure {
	if f == nil {
		return nil
	}
	return f.departure.Load()
}

// CanBeChecked says whether an outside entry has the draws to be held to a reference.
func (s *Sampler) CanBeChecked() bool { return reference.CanMeasure(len(s.Chains), s.Kept()) }

// HoldToReference gives an outside entry's Final its Departure. It does nothing if that is not over, as when more
// draws have just come, or if it needs the reference and that is nil.
func (s *Sampler) HoldToReference(r *judge.Reference, yield turn.Yield) error {
	f := s.Final()
	if f == nil || !f.Over() || f.Departure() != nil {
		return nil
	}
	d := new(judge.Departure)
	switch {
	case !reference.CanMeasure(len(s.Chains), f.Draws()):
		d.Message = "it has too few draws to be checked against the reference"
	case r == nil:
		return nil
	case r.Lack != "":
		d.Message = r.Lack
	default:
		moments, err := reference.Measure(s.Model, r, s.Trace(f.Draws()), yield)
		if err != nil {
			return err
		}
		d = r.Depart(moments, f.Standing().Worst)
	}
	f.departure.Store(d)
	s.of.Touch()
	return nil
}

// Departure is that of the sampler's Final, unless its log densities have shown it to be another target's. That needs
// no reference, and is known at once.
func (s *Sampler) Departure() *judge.Departure {
	d, cause := s.Final().Departure(), s.OtherTarget()
	if cause == "" {
		return d
	}
	flagged := judge.Departure{}
	if d != nil {
		flagged = *d
	}
	flagged.Agrees, flagged.Message = new(false), cause
	return &flagged
}
