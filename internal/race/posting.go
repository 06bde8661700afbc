package race

import (
	"errors"

	"gradlab/internal/outside"
	"gradlab/internal/record"
	"gradlab/internal/turn"
)

// ErrClosing is returned for a batch that came as the program was ending, and so may not have been saved.
var ErrClosing = errors.New("gradlab is shutting down; send the batch again once it is back")

// Receive is Race.Receive for a run in the background. A paused run takes batches too, since their program goes on.
// New draws reopen a run that is done.
func (c *Controller) Receive(label string, b outside.Batch, yield turn.Yield) (iterations int, err error) {
	iterations, err = c.race.receive(label, b, yield, c.Begin)
	if err == nil && c.alive.Err() != nil {
		return 0, ErrClosing
	}
	return iterations, err
}

// EndEntry is Race.EndEntry for a run in the background.
func (c *Controller) EndEntry(label, cause string) error {
	if err := c.race.EndEntry(label, cause); err != nil {
		return err
	}
	if c.alive.Err() != nil {
		return ErrClosing
	}
	c.Begin()
	return nil
}

// EndSilent ends an outside entry whose program has not been heard from.
func (c *Controller) EndSilent(label string) {
	if e, err := c.race.outsideEntry(label); err == nil {
		e.end(record.EndedBySilence, "")
		c.Begin()
	}
}

// setRefusal has the race refuse batches if the status does not allow them, and ends a stopped run's outside entries.
// It is called with the lock.
func (c *Controller) setRefusal() {
	var why error
	switch {
	case c.status.Discarded:
		why = outside.Refuse(outside.Unknown, "this run was deleted")
	case c.status.State == Failed:
		why = outside.Refuse(outside.Conflict, "this run takes no more draws, since it failed: %v", c.status.Failure)
	case c.status.State == Stopped:
		why = outside.Refuse(outside.Conflict, "this run was stopped, so it takes no more draws; it keeps those that came before")
	default:
		c.race.closed.Store(nil)
		return
	}
	c.race.closed.Store(&why)
	for _, e := range c.race.entries {
		if c.status.State == Stopped && e.IsOutside() {
			e.end(record.EndedByStop, "")
		}
	}
}

// reopenIfMoreCame sets a run that is done going, if an outside entry has had more since. It is called with the lock.
func (c *Controller) reopenIfMoreCame() {
	hasMore := func(e *entry) bool { return e.IsOutside() && !e.settled(orders{}) }
	if c.status.State == Done && c.status.Activity == Finished && !c.status.Discarded && c.race.hasEntry(hasMore) {
		c.status.apply(extended)
		c.status.Activity, c.finished, c.steps = Idle, make(chan struct{}), nil
	}
}
