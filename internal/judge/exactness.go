package judge

import "gradlab/internal/trace"

// HoldToCheck takes away the place of a sampler that has not passed its check, which is nil until it is over.
// That comes before any doubt about its chains, since more draws would not mend it.
func (s *Standing) HoldToCheck(c *trace.Check) {
	if c == nil {
		s.Doubt, s.Reliable = AwaitsCheck, false
		return
	}
	s.Exact, s.ExactMessage = c.Exact, c.Message
	if c.Exact == nil {
		s.Doubt, s.Reliable = Uncheckable, false
	} else if !*c.Exact {
		s.Doubt, s.Reliable = Inexact, false
	}
}

// Fail takes a sampler that could not go on out of the race.
func (s *Standing) Fail(cause string) { s.Doubt, s.Reliable, s.Error = Failed, false, cause }

// IsOfScript says that only a change to the sampler's source can lift the doubt.
func (d Doubt) IsOfScript() bool { return d == Failed || d == Inexact || d == Uncheckable }
