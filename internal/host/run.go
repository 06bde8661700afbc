package host

import (
	"context"
	"sync"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/phrase"
	"gradlab/internal/race"
	"gradlab/internal/record"
	"gradlab/internal/store"
)

// Run is a race with an owner, a place in the store and a share of the machine.
type Run struct {
	ID string
	// Token is set only on the value that Start returns. The store keeps its hash.
	Token    string
	Record   *record.Record
	Analysis *analysis.Analysis

	race      *race.Race
	control   *race.Controller
	manager   *Manager
	scheduler *scheduler
	depth     race.Depth
	stored    bool
	remote    bool
	manifest  store.Manifest
	parts     []store.Part
	// saving orders the run's writes to the store. It is taken before the scheduler's lock.
	saving sync.Mutex

	// The scheduler's lock guards the rest. It is taken before the controller's.
	claimant
	size  race.Size
	lease *lease
	// shortOfMemory says why it waits.
	shortOfMemory bool
	// heldBack is the reason that the server has paused it, if it has.
	heldBack error
	// starts is as in its row, and doneAtStart counts the iterations that it had when it was read.
	starts, doneAtStart int
	saved               revision
	// silentSince has, for each outside entry that is awaited, when it was first seen to have sent nothing more.
	silentSince map[string]time.Time
}

// Owner is who started the run.
func (r *Run) Owner() account.User { return r.user }

// Bytes is about the memory that the run holds at rest.
func (r *Run) Bytes() int {
	return r.race.RestingBytes() + r.Record.Model.Prior.Bytes() + r.Record.Data.Bytes()
}

// Status returns the run's state.
func (r *Run) Status() race.Report {
	s := r.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	now := r.control.Status()
	status := now.Report()
	status.NoWorkers = r.lacksWorkers()
	if now.State == race.Queued {
		status.Place = s.placeOf(r)
	}
	if r.heldBack != nil {
		status.Reason = r.heldBack.Error()
	} else if r.shortOfMemory && now.NeedsRoom() {
		status.Reason = "this run waits for memory, which other runs hold until they end and their pages are closed"
	} else if awaited := r.Analysis.Awaited(); now.Awaits && awaited != nil {
		status.Reason = "this run waits for the draws of " + phrase.And(awaited)
	}
	return status
}

func (r *Run) state() race.State { return r.control.Status().State }

// Finished is closed when the run has ended and its analysis is over. An extension has a new one.
func (r *Run) Finished() <-chan struct{} { return r.control.Finished() }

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
