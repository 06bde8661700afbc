package host

import (
	"context"

	"gradlab/internal/outside"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/turn"
)

// Receive is race.Race's. The batch is saved with the run's next checkpoint, or when the manager closes.
func (r *Run) Receive(label string, b outside.Batch) (iterations int, err error) {
	return r.ReceiveParsed(context.Background(), label, 0, func(turn.Yield) (outside.Batch, error) { return b, nil })
}

// ReceiveParsed is Receive for a batch that takes work and so many bytes to parse. All is done as a job of the run's owner.
func (r *Run) ReceiveParsed(ctx context.Context, label string, bytes int, parse func(turn.Yield) (outside.Batch, error)) (iterations int, err error) {
	e, err := r.race.OutsideEntry(label)
	if err != nil {
		return 0, err
	}
	r.resetSilence(label)
	err = r.manager.Do(ctx, r.user, bytes, func(j *Job) error {
		b, err := parse(j.Yield)
		if err == nil {
			err = b.CheckShape(e)
		}
		if err == nil && b.End() > r.Analysis.Find(label).DeclaredChains()[b.Chain].State().Iteration {
			err = r.checkReopening()
		}
		if err != nil {
			return err
		}
		room := outside.Bytes(e, b.Draws.Rows)
		if r.scheduler.checkJob(j, bytes+room) != nil {
			return outside.Refuse(outside.Wrong, "this batch needs %s of memory, which is more than it may have; send fewer draws at a time", race.InGiB(bytes+room))
		}
		j.Budget().Take(room)
		iterations, err = r.control.Receive(label, b, j.Yield)
		return err
	})
	if r.control.Status().Discarded {
		return 0, store.ErrNotFound
	}
	if err == nil && r.state() == race.Paused {
		r.changed() // it may have been retired, and must be saved again
	}
	return iterations, store.Explain(err)
}

// checkReopening holds a run that is done to its owner's quota, before new draws set it going again.
func (r *Run) checkReopening() error {
	if r.state() != race.Done || r.user.Teacher() {
		return nil
	}
	quotas := r.manager.quotas
	quotas.Lock()
	defer quotas.Unlock()
	return quotas.checkResumed(r.user, Runs{r})
}

// EndEntry is race.Race's. The run is saved before it returns.
func (r *Run) EndEntry(label, cause string) error {
	if r.control.Status().Discarded {
		return store.ErrNotFound
	}
	if err := r.control.EndEntry(label, cause); err != nil {
		return err
	}
	return r.save()
}
