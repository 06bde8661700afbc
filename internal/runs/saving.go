package runs

import (
	"cmp"
	"encoding/json"
	"log/slog"
	"slices"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/portable"
	"gradlab/internal/store"
	"gradlab/internal/summary"
)

// mark is all that a save depends on.
type mark struct {
	store.Progress
	version int64
	atRest  bool
}

func (r *Run) progress() store.Progress {
	p := store.Progress{State: string(r.state), Pace: r.pace, Finished: r.concluding}
	if r.failure != nil {
		p.Failure = r.failure.Error()
	} else if r.concluding && !r.state.Ended() {
		p.State = string(Done)
	}
	return p
}

func (r *Run) mark() mark { return mark{r.progress(), r.Record.Version(), r.atRest()} }

// save writes the run as it is now, if that is news. If it cannot, the run fails, and its last checkpoint stays.
func (r *Run) save() error {
	r.saving.Lock()
	defer r.saving.Unlock()
	m := r.manager
	m.mu.Lock()
	now, analyses := r.mark(), r.Record.Analyses()
	news := r.stored && !r.deleted && now != r.saved
	m.mu.Unlock()
	if !news {
		return nil
	}

	var checkpoint []byte
	var err error
	if now.Failure == "" {
		checkpoint, err = r.checkpoint(now.atRest, analyses)
	}
	// The length is read after the checkpoint, so that no saved chain has gone past it.
	length, lengthErr := lengthOf(r.Record.CurrentPlan())
	if err = cmp.Or(err, lengthErr); err == nil {
		err = m.config.Store.SaveRun(r.ID, now.Progress, length, checkpoint)
	}

	m.mu.Lock()
	defer m.mu.Unlock()
	if err = store.Explain(err); err == nil {
		r.saved = now
	} else if r.failure == nil {
		slog.Error("a run could not be saved", "error", err)
		r.fail(err)
		m.activate(r)
	}
	return err
}

func lengthOf(plan *engine.Plan) (store.Length, error) {
	spec, err := json.Marshal(plan.Spec)
	return store.Length{Spec: string(spec), Bytes: diskOf(plan)}, err
}

func (r *Run) checkpoint(atRest bool, analyses []*summary.Analysis) ([]byte, error) {
	if !atRest {
		analyses = nil
	}
	c, err := r.Record.Checkpoint(analyses)
	if err != nil {
		return nil, err
	}
	return portable.Encode(c)
}

// conclude saves a run that has no work left. Only then is it called done, so that no result is seen and then lost.
func (r *Run) conclude() {
	if r.save() != nil {
		_ = r.save() // now as failed; if even that cannot be written, keep tries again
	}
	m := r.manager
	m.mu.Lock()
	defer m.mu.Unlock()
	if !r.state.Ended() {
		r.state = Done
	}
	r.halt()
	close(r.finished)
	r.retireIfSaved()
	m.admit()
	m.changed.Broadcast()
}

func (r *Run) retireIfSaved() {
	if now := r.mark(); now.atRest && r.concluding == r.isFinished() && (now == r.saved || !r.stored || r.deleted) {
		r.manager.retire(r)
	}
}

// keep makes a checkpoint of each active run in turn, taking no more than a fifth of the time.
func (m *Manager) keep() {
	for rest := m.config.Checkpoints; ; {
		select {
		case <-m.closing.Done():
			return
		case <-time.After(rest):
		}
		began := time.Now()
		m.mu.Lock()
		active := slices.Clone(m.active)
		m.mu.Unlock()
		for _, r := range active {
			_ = r.save() // a failure is the run's to report
			m.mu.Lock()
			r.retireIfSaved()
			m.mu.Unlock()
		}
		m.inMemory() // which forgets the runs that have left it
		rest = max(m.config.Checkpoints, 4*time.Since(began))
	}
}
