package runs

import (
	"context"
	"errors"
	"fmt"

	"gradlab/internal/access"
	"gradlab/internal/engine"
	"gradlab/internal/store"
)

// ErrCannotExtend is returned for a run that is not in a state to be taken on, however many draws are asked for.
var ErrCannotExtend = errors.New("this run cannot be extended")

// Extend takes a finished run on to this many draws a chain, with exactly the draws of a run that was so long from
// the start. Unless the teacher asks, it must fit the quota of the run's account. After an error the run is as it was.
func (r *Run) Extend(ctx context.Context, by access.User, draws int) error {
	if r.Status().State.Ended() { // a stopped run's analysis may have a moment to go
		select {
		case <-r.Finished():
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	m := r.manager
	m.starting.Lock()
	defer m.starting.Unlock()
	r.saving.Lock()
	defer r.saving.Unlock()

	status := r.Status()
	plan, err := r.Record.Extension(draws)
	switch {
	case status.Deleted:
		return store.ErrNotFound
	case err != nil:
		return err
	case status.Failure != nil:
		return fmt.Errorf("%w, since it failed: %s", ErrCannotExtend, status.Failure.Error())
	case !status.Finished:
		return fmt.Errorf("%w until it has finished; wait for it, or stop it", ErrCannotExtend)
	}
	if !by.Teacher() {
		if err := m.checkQuota(r.user, []*engine.Plan{plan}, r); err != nil {
			return err
		}
	}
	if m.config.Remote != nil && r.parts == nil {
		if r.manifest, r.parts, err = m.Packer.Pack(r.Record.Plan); err != nil {
			return err
		}
	}
	if r.stored {
		length, err := lengthOf(plan)
		if err == nil {
			err = m.config.Store.ReopenRun(r.ID, string(Queued), length)
		}
		if err != nil {
			return err
		}
	}

	m.mu.Lock()
	defer m.mu.Unlock()
	if r.deleted {
		return store.ErrNotFound
	}
	r.Record.Extend(plan)
	clear(r.stages)
	r.state, r.concluding, r.finished, r.memory = Queued, false, make(chan struct{}), memoryOf(plan)
	r.recall()
	m.idle.Remove(r.ID)
	m.activate(r)
	return nil
}
