// Package summary records what chains do, and derives figures from the record: provisional ones while they run,
// and exact ones when they end.
package summary

import (
	"sync"
	"sync/atomic"

	"gradlab/internal/draws"
	"gradlab/internal/engine"
)

// Run is the record of a plan's chains. Any number of goroutines may read it while it grows.
type Run struct {
	*engine.Plan
	Samplers []*Sampler
	file     *draws.File
	version  atomic.Int64
	// extended says that somebody has chosen its length since it began.
	extended atomic.Bool
}

// Sampler is the record of one entry's chains.
type Sampler struct {
	*engine.Entry
	Chains []*Log
	run    *Run

	planned   atomic.Int64
	gaveUp    atomic.Pointer[string]
	analysis  atomic.Pointer[Analysis]
	liveMu    sync.Mutex
	live      liveEstimate
	runningMu sync.Mutex
}

// NewRun returns an empty record, whose draws go to the file.
func NewRun(plan *engine.Plan, file *draws.File) *Run {
	r := &Run{Plan: plan, file: file}
	for _, entry := range plan.Entries {
		s := &Sampler{Entry: entry, run: r}
		s.planned.Store(int64(entry.Draws))
		for index := range plan.Chains {
			s.Chains = append(s.Chains, newLog(s, index, file))
		}
		r.Samplers = append(r.Samplers, s)
	}
	return r
}

// Version changes whenever the record does.
func (r *Run) Version() int64 { return r.version.Load() }

// Close lets go of the draws.
func (r *Run) Close() { r.file.Close() }

// Progress counts the iterations done and planned, over all chains.
func (r *Run) Progress() (done, total int) {
	for _, s := range r.Samplers {
		for _, log := range s.Chains {
			done += min(log.State().Iteration, s.Iterations())
			total += s.Iterations()
		}
	}
	return done, total
}

// Done counts the iterations that every chain has done.
func (s *Sampler) Done() int {
	done := s.Iterations()
	for _, log := range s.Chains {
		done = min(done, log.State().Iteration)
	}
	return done
}

// Kept counts the draws after burn-in that every chain has.
func (s *Sampler) Kept() int { return max(0, s.Done()-s.BurnIn) }

// Join views runs of different samplers on one model as a single run.
func Join(runs []*Run) *Run {
	plan := *runs[0].Plan
	plan.Spec.Samplers, plan.Entries = nil, nil
	joined := &Run{Plan: &plan}
	for _, r := range runs {
		plan.Spec.Samplers, plan.Entries = append(plan.Spec.Samplers, r.Spec.Samplers...), append(plan.Entries, r.Entries...)
		joined.Samplers = append(joined.Samplers, r.Samplers...)
	}
	return joined
}
