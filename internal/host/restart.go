package host

import (
	"errors"
	"fmt"
	"log/slog"

	"gradlab/internal/race"
	"gradlab/internal/store"
)

// mostStarts is how many times in a row the server starts a run that gets no further. It may be what brings the server down.
const mostStarts = 5

var errNoProgress = fmt.Errorf("this run got no further in %d starts of the server in a row, so it was paused in case it is the cause; "+
	"resume it to try again, or delete it", mostStarts)

// ErrTooLarge is returned for a stored run that this server cannot take on.
var ErrTooLarge = errors.New("this run cannot go on")

func (m *Manager) resumeInterrupted(countStarts bool) {
	ids, err := m.store.Interrupted()
	for _, id := range ids {
		err = errors.Join(err, m.resumeOne(id, countStarts))
	}
	if err != nil {
		slog.Error("not every run could be resumed", "error", err)
	} else if ids != nil {
		slog.Info("resuming runs", "count", len(ids))
	}
}

// resumeOne counts the start before it reads anything of the run, since even that may be what the server dies of.
func (m *Manager) resumeOne(id string, countStart bool) error {
	row, err := m.store.Run(id)
	if err != nil {
		return err
	}
	if row.Starts >= mostStarts && row.Failure == "" {
		slog.Warn("a run was paused", "reason", errNoProgress)
		row.State = string(race.Paused)
		return m.store.SaveRun(id, row.Progress, store.Length{Spec: row.Spec, Bytes: row.Bytes}, nil)
	}
	if countStart {
		row.Starts++
		if err := m.store.SetStarts(id, row.Starts); err != nil {
			return err
		}
	}
	_, err = m.read(row, false)
	return err
}

// holdBack pauses a newly read run that must not go on by itself.
func (r *Run) holdBack(status *race.Status) {
	switch bytes, limit := r.size.Total(), r.scheduler.machine.MemoryOfOneRun(); {
	case status.Activity == race.Finished || status.Failure != nil:
	case bytes > limit:
		status.State = race.Paused
		r.heldBack = fmt.Errorf("%w, since it needs %s of memory and the limit is %s; start a smaller one, or ask whoever runs the server to give it more",
			ErrTooLarge, race.InGiB(bytes), race.InGiB(limit))
	case status.State == race.Paused && r.starts >= mostStarts:
		r.heldBack = errNoProgress
	}
}

// liftHoldBack lets a run that was held back compute again, unless it is too large.
func (r *Run) liftHoldBack() error {
	s := r.scheduler
	s.mu.Lock()
	reason := r.heldBack
	if errors.Is(reason, errNoProgress) {
		r.heldBack = nil
	}
	s.mu.Unlock()
	if errors.Is(reason, errNoProgress) {
		r.changed()
		return r.forgetStarts()
	}
	return reason
}

// forgetStarts is called when the run has got further, or its user has asked for it again.
func (r *Run) forgetStarts() error {
	r.scheduler.mu.Lock()
	counted := r.starts > 0
	r.starts = 0
	r.scheduler.mu.Unlock()
	if !counted {
		return nil
	}
	return r.manager.store.SetStarts(r.ID, 0)
}
