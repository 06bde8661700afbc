package runs

import (
	"context"
	"slices"
	"sync"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/record"
	"gradlab/internal/store"
)

// State is where a run is in its life.
type State string

// The states.
const (
	Queued  State = "queued"
	Running State = "running"
	Paused  State = "paused"
	Done    State = "done"
	Stopped State = "stopped"
	Failed  State = "failed"
)

// Ended says whether the chains will move no more.
func (s State) Ended() bool { return s == Done || s == Stopped || s == Failed }

// Run is a plan being carried out.
type Run struct {
	ID string
	// Token is set only on the value that Start returns. The store keeps its hash.
	Token    string
	Record   *record.Record
	Analysis *analysis.Analysis

	manager   *Manager
	scheduler *scheduler
	depth     Depth
	stored    bool
	local     bool
	manifest  store.Manifest
	parts     []store.Part

	// saving orders the run's writes to the store. It is taken before the scheduler's lock.
	saving sync.Mutex

	// The scheduler's lock guards the rest.
	claimant
	analysisQueue
	state State
	// finished is closed when no work is left, and that is saved.
	finished chan struct{}
	size     size
	lease    *lease
	// shortOfMemory says why it waits.
	shortOfMemory bool
	// heldBack is the reason that the server has paused it, if it has.
	heldBack error
	// starts is as in its row, and doneAtStart counts the iterations that it had when it was read.
	starts, doneAtStart int
	failure             error
	deleted             bool
	pace                float64
	saved               mark
	// stages has one for each sampler.
	stages []stage
	// chains are those still to be advanced.
	chains []*chainTask
	// steppers has a place for each chain of each sampler. They outlast a stage, so that no set-up is done again.
	steppers [][]*engine.Stepper
	// halt abandons the segments under way, here or on workers, and abort all of its work.
	moving, alive context.Context
	halt, abort   context.CancelFunc
	busy          int
	concluding    bool
}

// Owner is who started the run.
func (r *Run) Owner() account.User { return r.user }

// Bytes is about the memory that the run holds at rest.
func (r *Run) Bytes() int {
	return r.restingBytes() + r.Record.Model.Prior.Bytes() + r.Record.Data.Bytes()
}

// Status is a run's state at one moment.
type Status struct {
	State State
	Pace  float64
	// Place is a queued run's, from 1. NoWorkers says that the chains have nowhere to run.
	Place     int
	NoWorkers bool
	// Reason says why the server has paused the run, or keeps it waiting for more than its turn.
	Reason string
	// Finished is true once the final analysis is over too.
	Finished bool
	Deleted  bool
	Failure  error
}

// Status returns the run's state.
func (r *Run) Status() Status {
	s := r.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	status := Status{State: r.state, Pace: r.pace, Finished: r.isFinished(), Deleted: r.deleted, Failure: r.failure}
	status.NoWorkers = r.isRemote() && s.remoteSlots == 0 && len(r.chains) > 0
	if r.state == Queued {
		status.Place = 1 + slices.Index(s.waiting(), r)
	}
	if r.heldBack != nil {
		status.Reason = r.heldBack.Error()
	} else if r.shortOfMemory && r.waits() {
		status.Reason = "this run waits for memory, which other runs hold until they end and their pages are closed"
	}
	return status
}

func (r *Run) isFinished() bool {
	select {
	case <-r.finished:
		return true
	default:
		return false
	}
}

// Finished is closed when the run has ended and its analysis is over. An extension has a new one.
func (r *Run) Finished() <-chan struct{} {
	r.scheduler.mu.Lock()
	defer r.scheduler.mu.Unlock()
	return r.finished
}

// Wait returns the result, or the reason that the run failed.
func (r *Run) Wait(ctx context.Context) (*analysis.Result, error) {
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case <-r.Finished():
	}
	if err := r.Status().Failure; err != nil {
		return nil, err
	}
	return r.Analysis.Result(), nil
}

func (r *Run) fail(err error) {
	if r.failure == nil {
		r.state, r.failure = Failed, err
		r.abort()
	}
}

// settle retires the chains that are through, gives the samplers that have none left their next work,
// and concludes the run when no work remains.
func (r *Run) settle() {
	if r.heldBack != nil && r.state == Paused {
		return
	}
	r.chains = slices.DeleteFunc(r.chains, func(c *chainTask) bool { return !c.busy && (c.left == 0 || r.state.Ended()) })
	if r.state == Failed {
		r.rankingJobs, r.laterJobs = nil, nil
	} else if !r.concluding {
		for index := range r.stages {
			r.moveOn(index)
		}
	}
	r.freeScratch()
	if len(r.chains) == 0 && r.idle() && !r.concluding && r.scheduler.closing.Err() == nil {
		r.concluding = true
		r.scheduler.saving.Go(r.conclude)
	}
}

// idle says whether no work is under way, and none is waiting but the chains'.
func (r *Run) idle() bool { return r.busy == 0 && !r.hasJobs() }

// atRest says whether the run has ended, or is paused with no work under way.
func (r *Run) atRest() bool {
	return r.concluding || (r.state == Paused && r.idle() && r.standsStill())
}

func (r *Run) standsStill() bool {
	return !slices.ContainsFunc(r.chains, func(c *chainTask) bool { return c.busy || c.steps > 0 })
}

// Analyses returns each run's.
func Analyses(list []*Run) (analyses []*analysis.Analysis) {
	for _, r := range list {
		analyses = append(analyses, r.Analysis)
	}
	return analyses
}
