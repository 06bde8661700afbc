// Package record keeps what a plan's chains have produced: their draws, traces and latest states. It does not say what
// they mean; package analysis does.
package record

import (
	"sync/atomic"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/record/draws"
	"gradlab/internal/trace"
)

// Record is that of one run. Any number of goroutines may read it while it grows.
type Record struct {
	*plan.Plan
	// ChainSets has one for each of the plan's entries.
	ChainSets []*ChainSet
	file      *draws.File
	version   atomic.Int64
	// extended says that somebody has chosen its length since it began.
	extended atomic.Bool
}

// ChainSet is the record of one entry's chains.
type ChainSet struct {
	*engine.Entry
	Chains []*Log
	// Watched lists the components of x that are followed through burn-in, unthinned.
	Watched []int

	record *Record
	// watchedRows are their rows of U, where draws are kept as w.
	watchedRows linalg.Dense
	declared    []*Log
	*setState
}

// setState is what changes in a ChainSet, apart from its logs. Its views share it.
type setState struct {
	planned atomic.Int64
	gaveUp  atomic.Pointer[string]
	// failed is the state of the chain that failed at the earliest iteration.
	failed  atomic.Pointer[engine.Chain]
	check   atomic.Pointer[trace.Check]
	posting atomic.Pointer[Posting]
}

// New returns an empty record, whose draws go to the file.
func New(p *plan.Plan, file *draws.File) *Record {
	r := &Record{Plan: p, file: file}
	for _, entry := range p.Entries {
		s := &ChainSet{Entry: entry, record: r, setState: new(setState), Watched: linalg.Spread(p.Model.N(), watchedComponents)}
		if s.KeepsW() {
			s.watchedRows = p.Model.Rows(s.Watched)
		}
		s.planned.Store(int64(entry.Draws))
		for index := range p.ChainsOf(entry) {
			s.Chains = append(s.Chains, newLog(s, index))
		}
		s.declared = s.Chains
		r.ChainSets = append(r.ChainSets, s)
	}
	return r
}

// Data is the run's data set.
func (s *ChainSet) Data() *datasets.Dataset { return s.record.Data }

// Version changes whenever the record does, or Touch is called.
func (r *Record) Version() int64 { return r.version.Load() }

// Touch tells those who watch the Version that something which is derived from the record has changed.
func (r *Record) Touch() { r.version.Add(1) }

// Close lets go of the draws.
func (r *Record) Close() { r.file.Close() }

// Progress counts the iterations done and planned, over all chains.
func (r *Record) Progress() (done, total int) {
	for _, s := range r.ChainSets {
		ended := s.Posting().Ending != NotEnded
		for _, log := range s.Chains {
			made := min(log.State().Iteration, s.Iterations())
			if done += made; ended {
				total += made
			} else {
				total += s.Iterations()
			}
		}
		if s.Failure() != "" { // the step that failed counts, so that the total is never 0
			done, total = done+1, total+1
		}
	}
	return done, total
}

// Done counts the iterations that every chain has done.
func (s *ChainSet) Done() int {
	done := s.Iterations()
	for _, log := range s.Chains {
		done = min(done, log.State().Iteration)
	}
	return done
}

// Kept counts the draws after burn-in that every chain has.
func (s *ChainSet) Kept() int { return max(0, s.Done()-s.BurnIn) }

// SecondsPerIteration is the computing time of one chain's iteration.
func (s *ChainSet) SecondsPerIteration() float64 {
	seconds, iterations := 0.0, 0
	for _, log := range s.Chains {
		state := log.State()
		seconds, iterations = seconds+state.Seconds, iterations+state.Iteration
	}
	return seconds / float64(iterations)
}
