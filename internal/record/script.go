package record

import (
	"gradlab/internal/engine"
	"gradlab/internal/trace"
)

// This file has what only a script's chains record: the check of its steps, and its failure.

// Check is nil until a script's is over. Our own samplers pass theirs in the tests.
func (s *ChainSet) Check() *trace.Check {
	if s.Sampler.Source == "" {
		return &trace.Check{Exact: new(true)}
	}
	return s.check.Load()
}

// SetCheck records a script's.
func (s *ChainSet) SetCheck(c trace.Check) {
	s.check.Store(&c)
	s.record.Touch()
}

// Failure says why the chains could not go on, or is empty. Of several failures, it is the one at the earliest iteration.
// An outside entry fails only by ending with no draws.
func (s *ChainSet) Failure() string {
	if s.IsOutside() {
		return s.lackOfDraws()
	}
	if failed := s.failed.Load(); failed != nil {
		return failed.Failure
	}
	return ""
}

func (s *ChainSet) noteFailure(state engine.Chain) {
	for state.Failure != "" {
		known := s.failed.Load()
		if known != nil && known.Iteration <= state.Iteration {
			return
		}
		s.failed.CompareAndSwap(known, &engine.Chain{Iteration: state.Iteration, Failure: state.Failure})
	}
}
