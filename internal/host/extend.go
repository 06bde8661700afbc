package host

import (
	"context"
	"errors"
	"fmt"

	"gradlab/internal/account"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
)

// ErrCannotExtend is returned for a run that is not in a state to be taken on, however many draws are asked for.
var ErrCannotExtend = errors.New("this run cannot be extended")

// Extend takes a finished run on to this many draws a chain, with exactly the draws of a run that was so long from
// the start. Unless the teacher asks, it must fit the quota of the run's account. After an error the run is as it was.
// A repeat of the last extension does nothing, unless the run has since been cut short.
func (r *Run) Extend(ctx context.Context, by account.User, draws int) error {
	if r.Status().State.Ended() { // a stopped run's analysis may have a moment to go
		select {
		case <-r.Finished():
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	m, s := r.manager, r.scheduler
	m.quotas.Lock()
	defer m.quotas.Unlock()
	r.saving.Lock()
	defer r.saving.Unlock()

	status := r.Status()
	longer, err := r.Record.Extension(draws)
	if err == nil {
		err = s.machine.CheckSize(longer)
	}
	switch {
	case status.Deleted:
		return store.ErrNotFound
	case r.Record.ExtendedTo(draws) && status.State != race.Stopped && status.Failure == nil:
		return nil
	case err != nil:
		return err
	case status.Failure != nil:
		return fmt.Errorf("%w, since it failed: %s", ErrCannotExtend, status.Failure.Error())
	case !status.Finished:
		return fmt.Errorf("%w until it has finished; wait for it, or stop it", ErrCannotExtend)
	}
	if !by.Teacher() {
		if err := m.quotas.check(r.user, []*plan.Plan{longer}, r); err != nil {
			return err
		}
	}
	if s.remote != nil && r.parts == nil {
		if err := r.pack(ctx, r.Record.Plan); err != nil {
			return err
		}
	}
	if r.stored {
		length, err := lengthOf(longer)
		if err == nil {
			err = m.store.ReopenRun(r.ID, string(race.Queued), length)
		}
		if err != nil {
			return err
		}
	}

	s.mu.Lock()
	r.size, r.lease.working = s.machine.SizeOf(longer), false
	s.mu.Unlock()
	if !r.control.Extend(longer) {
		return store.ErrNotFound // it has just been deleted
	}
	m.registry.idle.Remove(r.ID)
	return nil
}
