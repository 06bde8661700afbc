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
	return Runs{r}.Extend(ctx, by, draws)
}

// Extend is Run.Extend for all of them, or after an error for none. So long as one can be taken on, it passes over
// those that have as many draws already, and those that failed.
func (l Runs) Extend(ctx context.Context, by account.User, draws int) error {
	for _, r := range l {
		if r.Status().State.Ended() { // a stopped run's analysis may have a moment to go
			select {
			case <-r.Finished():
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		}
	}
	m := l[0].manager
	m.quotas.Lock()
	defer m.quotas.Unlock()
	for _, r := range l { // only the holder of the quotas' lock takes several of these
		r.saving.Lock()
		defer r.saving.Unlock()
	}

	short, longer, err := l.extensions(draws)
	if err != nil {
		return err
	}
	err = short.checkQuotas(by, func(owner account.User, own Runs) error {
		var plans []*plan.Plan
		for _, r := range own {
			plans = append(plans, longer[r])
		}
		return m.quotas.check(owner, plans, own)
	})
	if err == nil {
		err = short.reopen(ctx, longer)
	}
	if err != nil {
		return err
	}
	for _, r := range short {
		s := r.scheduler
		s.mu.Lock()
		r.size, r.lease.working = s.machine.SizeOf(longer[r]), false
		s.mu.Unlock()
		if !r.control.Extend(longer[r]) {
			err = store.ErrNotFound // it has just been deleted
		}
		m.registry.idle.Remove(r.ID)
	}
	return err
}

// extensions returns the runs that are to be taken on, and the plan of each. There are none for a repeated request.
func (l Runs) extensions(draws int) (short Runs, longer map[*Run]*plan.Plan, err error) {
	var passedOver error
	longer, repeated := map[*Run]*plan.Plan{}, false
	for _, r := range l {
		status := r.Status()
		p, noExtension := r.Record.Extension(draws)
		switch {
		case status.Deleted:
			return nil, nil, store.ErrNotFound
		case r.Record.ExtendedTo(draws) && status.State != race.Stopped && status.Failure == nil:
			repeated = true
		case noExtension != nil:
			passedOver = noExtension
		case status.Failure != nil:
			passedOver = fmt.Errorf("%w, since it failed: %s", ErrCannotExtend, status.Failure.Error())
		case !status.Finished:
			return nil, nil, fmt.Errorf("%w until it has finished; wait for it, or stop it", ErrCannotExtend)
		default:
			if err := r.scheduler.machine.CheckSize(p); err != nil {
				return nil, nil, err
			}
			short, longer[r] = append(short, r), p
		}
	}
	if short == nil && !repeated {
		return nil, nil, passedOver
	}
	return short, longer, nil
}

// reopen packs what workers will need, and stores the runs' new lengths.
func (l Runs) reopen(ctx context.Context, longer map[*Run]*plan.Plan) (err error) {
	lengths := map[string]store.Length{}
	for _, r := range l {
		if r.scheduler.remote != nil && r.parts == nil {
			err = r.pack(ctx, r.Record.Plan)
		}
		if err == nil && r.stored {
			lengths[r.ID], err = lengthOf(longer[r])
		}
		if err != nil {
			return err
		}
	}
	if len(lengths) == 0 {
		return nil
	}
	return l[0].manager.store.ReopenRuns(string(race.Queued), lengths)
}
