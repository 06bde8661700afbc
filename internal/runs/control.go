package runs

import (
	"context"
	"errors"
	"slices"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/plan"
)

// control applies a change to a run that has not ended, and saves it. Unless the run is going, it first waits for
// the chains to stand still, but not for ever: a step may find no worker.
func (r *Run) control(change func()) error {
	r.apply(change)
	return r.settleAndSave()
}

func (r *Run) apply(change func()) {
	s := r.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if !r.state.Ended() && !r.concluding && s.closing.Err() == nil {
		change()
		s.activate(r)
	}
}

func (r *Run) settleAndSave() error {
	const patience = 10 * time.Second
	s := r.scheduler
	s.mu.Lock()
	deadline := time.Now().Add(patience)
	defer time.AfterFunc(patience, s.wake).Stop()
	for r.state != Running && r.state != Queued && !r.standsStill() && time.Now().Before(deadline) && s.closing.Err() == nil {
		s.changed.Wait()
	}
	s.mu.Unlock()
	return r.save()
}

var errDeleted = errors.New("the run was deleted")

// recall gives up on the segments under way. They will be asked for again, with the same outcome.
func (r *Run) recall() {
	r.halt()
	r.moving, r.halt = context.WithCancel(r.alive)
}

// Pause returns once the chains stand still.
func (r *Run) Pause() error {
	return r.control(func() {
		r.state = Paused
		r.recall()
	})
}

// Resume puts a paused run back in the queue. Unless the teacher asks, it must fit the quota of the run's account.
func (r *Run) Resume(by account.User) error {
	if err := r.resume(by); err != nil {
		return err
	}
	return r.settleAndSave()
}

func (r *Run) resume(by account.User) error {
	quotas := r.manager.quotas
	quotas.Lock()
	defer quotas.Unlock()
	if r.Status().State == Paused && !by.Teacher() {
		if err := quotas.checkResumed(r); err != nil {
			return err
		}
	}
	if err := r.liftHoldBack(); err != nil {
		return err
	}
	r.apply(func() {
		if r.state == Paused {
			r.state = Queued
		}
		for _, c := range r.chains {
			c.steps = 0
		}
	})
	return nil
}

// Step pauses the run, and moves each chain by one iteration.
func (r *Run) Step() error {
	if err := r.liftHoldBack(); err != nil {
		return err
	}
	return r.control(r.addStep)
}

func (r *Run) addStep() {
	if r.state != Paused {
		r.state = Paused
		r.recall()
	}
	for _, c := range r.chains {
		c.steps++
	}
}

// Stop ends the run. The draws so far are analysed.
func (r *Run) Stop() error {
	if err := r.liftHoldBack(); err != nil {
		return err
	}
	return r.control(func() {
		if len(r.chains) > 0 || (r.Record.GoesOn() && slices.ContainsFunc(r.stages, func(at stage) bool { return at != settled })) {
			r.state = Stopped
			r.halt()
			r.shrinkToWhatIsDone()
		}
	})
}

// SetPace caps each chain's iterations a second; 0 lifts the cap.
func (r *Run) SetPace(pace float64) error {
	if err := plan.CheckPace(pace); err != nil {
		return err
	}
	return r.control(func() {
		r.pace = pace
		for _, c := range r.chains {
			c.due = time.Time{}
		}
	})
}

// Discard ends the run and frees its memory. Nothing is then left of an unstored run. It waits for no work under way,
// which ends at its next yield.
func (r *Run) Discard() {
	s := r.scheduler
	s.mu.Lock()
	r.deleted = true
	r.manager.registry.remove(r.ID)
	if r.isFinished() {
		s.release(r.lease)
		s.admit()
	} else {
		r.fail(errDeleted)
		s.activate(r)
	}
	s.mu.Unlock()
	r.manager.registry.idle.Remove(r.ID)
	r.Record.Close()
}
