package host

import (
	"context"
	"time"

	"gradlab/internal/outside"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/turn"
)

// Silence is how long an outside entry waits for a batch before it ends with what came. A later one takes it on again.
const Silence = 5 * time.Minute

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
	r.hear(label)
	err = r.manager.Do(ctx, r.user, bytes, func(j *Job) error {
		b, err := parse(j.Yield)
		if err == nil {
			err = b.CheckShape(e)
		}
		if err == nil && b.End() > r.Analysis.Find(label).DeclaredChains()[b.Chain].State().Iteration {
			err = r.checkTakenOn()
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

// checkTakenOn holds a run that is done to its owner's quota, before new draws set it going again.
func (r *Run) checkTakenOn() error {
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

func (r *Run) hear(label string) {
	r.scheduler.mu.Lock()
	defer r.scheduler.mu.Unlock()
	delete(r.silentSince, label)
}

// watchOutside is called now and then for each active run. It ends the entries that have been silent for too long, which
// they cannot be while the run is paused.
func (r *Run) watchOutside() {
	s, now := r.scheduler, r.scheduler.now()
	var silent []string
	s.mu.Lock()
	status, earlier := r.control.Status(), r.silentSince
	r.silentSince = map[string]time.Time{}
	for _, label := range r.Analysis.Awaited() {
		since, known := earlier[label]
		if !known || status.State == race.Paused {
			since = now
		}
		if r.silentSince[label] = since; now.Sub(since) >= Silence {
			silent = append(silent, label)
		}
	}
	if status.Awaits {
		r.rest() // its record has grown
	}
	s.mu.Unlock()
	for _, label := range silent {
		r.control.EndSilent(label)
	}
	if status.Awaits {
		_ = r.forgetStarts() // waiting is not what brings a server down; an error will show in the next save
	}
}
