package runs

import (
	"context"
	"slices"
	"time"

	"gradlab/internal/engine"
)

// control applies a change to a run that has not ended, and saves it. Unless the run is going, it first waits for
// the chains to stand still, but not for ever: a step may find no worker.
func (r *Run) control(change func()) error {
	const patience = 10 * time.Second
	m := r.manager
	m.mu.Lock()
	if !r.state.Ended() && !r.concluding && m.closing.Err() == nil {
		change()
		m.activate(r)
	}
	deadline := time.Now().Add(patience)
	defer time.AfterFunc(patience, m.wake).Stop()
	for r.state != Running && r.state != Queued && !r.standsStill() && time.Now().Before(deadline) && m.closing.Err() == nil {
		m.changed.Wait()
	}
	m.mu.Unlock()
	return r.save()
}

// recall gives up on the segments that remote workers have. They will be asked for again, with the same outcome.
func (r *Run) recall() {
	r.halt()
	r.moving, r.halt = context.WithCancel(r.manager.closing)
}

// Pause returns once the chains stand still.
func (r *Run) Pause() error {
	return r.control(func() {
		r.state = Paused
		r.recall()
	})
}

// Resume puts a paused run back in the queue.
func (r *Run) Resume() error {
	return r.control(func() {
		if r.state == Paused {
			r.state = Queued
		}
		for _, g := range r.groups {
			g.steps = 0
		}
	})
}

// Step pauses the run, and moves each chain by one iteration.
func (r *Run) Step() error {
	return r.control(func() {
		if r.state != Paused {
			r.state = Paused
			r.recall()
		}
		for _, g := range r.groups {
			g.steps++
		}
	})
}

// Stop ends the run. The draws so far are analysed.
func (r *Run) Stop() error {
	return r.control(func() {
		if len(r.groups) > 0 || (r.Record.GoesOn() && slices.ContainsFunc(r.stages, func(at stage) bool { return at != settled })) {
			r.state = Stopped
			r.halt()
		}
	})
}

// SetPace caps each chain's iterations a second; 0 lifts the cap.
func (r *Run) SetPace(pace float64) error {
	if err := engine.CheckPace(pace); err != nil {
		return err
	}
	return r.control(func() {
		r.pace = pace
		for _, g := range r.groups {
			g.due = time.Time{}
		}
	})
}

// Discard ends the run and frees what it holds in memory. That is all there is of an unstored run.
func (r *Run) Discard() {
	m := r.manager
	m.mu.Lock()
	r.deleted = true
	delete(m.known, r.ID)
	if !r.isFinished() {
		r.fail(errDeleted)
		m.activate(r)
	}
	m.mu.Unlock()
	<-r.Finished()
	r.saving.Lock()
	defer r.saving.Unlock()
	m.idle.Remove(r.ID)
	r.Record.Close()
}
