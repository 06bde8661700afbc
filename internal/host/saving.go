package host

import (
	"cmp"
	"encoding/json"
	"errors"
	"log/slog"
	"slices"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
	"gradlab/internal/store/format"
)

// revision is equal for two moments only if nothing that is saved has changed between them.
type revision struct {
	store.Progress
	version int64
	atRest  bool
}

func (r *Run) revision() revision {
	status := r.control.Status()
	heldBack := r.heldBack != nil && status.State == race.Paused
	return revision{progressOf(status), r.Record.Version(), status.AtRest() || heldBack}
}

func progressOf(status race.Status) store.Progress {
	p := store.Progress{State: string(status.Outcome()), Pace: status.Pace, Finished: status.Activity >= race.Concluding}
	if status.Failure != nil {
		p.Failure = status.Failure.Error()
	}
	return p
}

func statusOf(p store.Progress) race.Status {
	status := race.Status{State: race.State(p.State), Pace: p.Pace}
	if p.Failure != "" {
		status.Failure = errors.New(p.Failure)
	}
	if p.Finished {
		status.Activity = race.Finished
	}
	return status
}

// save writes the run as it is now, if it has changed. If it cannot, the run fails, and its last checkpoint stays.
func (r *Run) save() error {
	r.saving.Lock()
	defer r.saving.Unlock()
	s := r.scheduler
	s.mu.Lock()
	now, finals := r.revision(), r.Analysis.Finals()
	changed := r.stored && !r.control.Status().Discarded && now != r.saved
	s.mu.Unlock()
	if !changed {
		return nil
	}

	done, _ := r.Record.Progress()
	var checkpoint []byte
	var err error
	if now.Failure == "" {
		checkpoint, err = r.checkpoint(now.atRest, finals)
	}
	// The length is read after the checkpoint, so that no saved chain has gone past it.
	length, lengthErr := lengthOf(r.Record.CurrentPlan())
	if err = cmp.Or(err, lengthErr); err == nil {
		err = r.manager.store.SaveRun(r.ID, now.Progress, length, checkpoint)
	}
	if err == nil && (done > r.doneAtStart || now.Finished) {
		err = r.forgetStarts()
	}

	err = store.Explain(err)
	switch status := r.control.Status(); {
	case err == nil:
		s.mu.Lock()
		defer s.mu.Unlock()
		r.saved = now
	case status.Discarded:
		return nil // its file was closed under the checkpoint
	case status.Failure == nil:
		slog.Error("a run could not be saved", "error", err)
		r.control.Fail(err)
	}
	return err
}

func lengthOf(p *plan.Plan) (store.Length, error) {
	spec, err := json.Marshal(p.Spec)
	return store.Length{Spec: string(spec), Bytes: race.DiskOf(p)}, err
}

// checkpoint includes the final figures only for a run at rest, since otherwise their tasks may be under way.
func (r *Run) checkpoint(atRest bool, finals []*analysis.Final) (encoded []byte, err error) {
	c := format.Checkpoint{Finals: make([]*analysis.SavedFinal, len(finals))}
	for i, final := range finals {
		if atRest {
			c.Finals[i] = final.Save()
		}
	}
	if c.Record, err = r.Record.Checkpoint(func(set int) bool { return atRest && finals[set] == nil }); err != nil {
		return nil, err
	}
	return format.EncodeCheckpoint(c)
}

// restore brings a newly opened run to its last checkpoint, if it has one.
func (r *Run) restore() error {
	encoded, err := r.manager.store.Checkpoint(r.ID)
	if err != nil || encoded == nil {
		return err
	}
	c, err := format.DecodeCheckpoint(encoded)
	if err != nil {
		return err
	}
	if err := r.Record.Restore(c.Record); err != nil {
		return err
	}
	for i, s := range r.Analysis.Samplers {
		s.Restore(c.Finals[i])
	}
	return nil
}

// conclude saves a run that has no work left.
func (r *Run) conclude() {
	if r.save() != nil {
		_ = r.save() // now as failed; if even that cannot be written, saveRegularly tries again
	}
}

// retireIfSaved is called with the scheduler's lock.
func (r *Run) retireIfSaved() {
	now, status := r.revision(), r.control.Status()
	saved := now == r.saved || !r.stored || status.Discarded
	if r.share != nil && now.atRest && status.Activity != race.Concluding && saved {
		r.scheduler.retire(r)
	}
}

// saveRegularly makes a checkpoint of each active run in turn, taking no more than a fifth of the time.
func (m *Manager) saveRegularly(interval time.Duration) {
	s := m.scheduler
	// The first comes early, so that a run which gets further is seen to, even if the server does not last.
	for rest := interval / 4; ; {
		select {
		case <-s.closing.Done():
			return
		case <-time.After(rest):
		}
		began := time.Now()
		s.mu.Lock()
		active := slices.Clone(s.active)
		s.mu.Unlock()
		for _, r := range active {
			if s.closing.Err() != nil {
				return
			}
			r.endSilentEntries()
			_ = r.save() // a failure is the run's to report
			s.mu.Lock()
			r.retireIfSaved()
			s.mu.Unlock()
		}
		m.registry.inMemory() // for its tidying
		s.mu.Lock()
		s.forgetCollected()
		s.forgetShares()
		s.mu.Unlock()
		rest = max(interval, 4*time.Since(began))
	}
}
