package race

import (
	"context"
	"errors"
	"time"

	"gradlab/internal/plan"
	"gradlab/internal/record"
)

// None of the controls waits. StandStill does.

// steer changes a run whose chains may still move.
func (c *Controller) steer(apply func() (changed bool)) {
	c.change(func() bool { return !c.status.Outcome().Ended() && c.alive.Err() == nil && apply() })
}

// Pause abandons the segments under way. They will be made again, with the same outcome.
func (c *Controller) Pause() { c.steer(func() bool { return c.status.apply(paused) }) }

// Resume puts a paused run back in the queue.
func (c *Controller) Resume() {
	c.steer(func() bool {
		c.steps = nil
		return c.status.apply(resumed)
	})
}

// Step pauses the run, and moves each chain by one iteration.
func (c *Controller) Step() {
	c.steer(func() bool {
		c.status.apply(paused)
		steps := map[*record.Log]int{} // a new one, since the loop may be reading the last
		for _, e := range c.race.entries {
			for _, log := range e.Chains {
				steps[log] = max(c.steps[log], log.State().Iteration) + 1
			}
		}
		c.steps = steps
		return true
	})
}

// Stop ends a run that might have made more draws. Those so far are analysed.
func (c *Controller) Stop() {
	c.steer(func() bool {
		mightDraw := c.race.hasEntry(func(e *entry) bool { return !e.drawn() || (e.hasGoal(orders{}) && !e.settled(orders{})) })
		if !mightDraw || !c.status.apply(stopped) {
			return false
		}
		c.setRefusal()
		return true
	})
}

// SetPace caps each chain's iterations a second; 0 lifts the cap.
func (c *Controller) SetPace(pace float64) error {
	if err := plan.CheckPace(pace); err != nil {
		return err
	}
	c.steer(func() bool {
		changed := pace != c.status.Pace
		c.status.Pace = pace
		return changed
	})
	return nil
}

// Displace has the run wait for room again.
func (c *Controller) Displace() {
	c.change(func() bool {
		c.status.apply(displaced)
		return true
	})
}

// Fail ends the run with a cause, unless it has one.
func (c *Controller) Fail(err error) { c.change(func() bool { return c.fail(err) }) }

var errDiscarded = errors.New("the run was deleted")

// Discard ends the run, and lets go of its draws. Work under way ends at its next yield.
func (c *Controller) Discard() {
	c.change(func() bool {
		c.status.Discarded = true
		if c.status.Activity != Finished {
			c.fail(errDiscarded)
		}
		return true
	})
	c.race.Analysis.Close()
}

// Extend takes a finished run on to the lengths of a record.Extension. It says whether the run could be extended.
func (c *Controller) Extend(longer *plan.Plan) (ok bool) {
	c.change(func() bool {
		if c.status.Activity != Finished || c.status.Discarded || !c.status.apply(extended) {
			return false
		}
		c.race.Analysis.Extend(longer)
		for _, e := range c.race.entries {
			if e.mayMove(orders{}) {
				e.DropFinal()
			}
		}
		c.status.Activity, c.finished, c.steps, ok = Idle, make(chan struct{}), nil, true
		return true
	})
	return ok
}

// Patience is how long a user is usually kept waiting for chains to stand still.
const Patience = 10 * time.Second

// StandStill waits until the chains have come to rest, unless the run is going. It does not wait for ever, since a step
// may find no worker.
func (c *Controller) StandStill(patience time.Duration) {
	deadline := time.Now().Add(patience)
	defer time.AfterFunc(patience, func() { c.addMoving(0) }).Stop()
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.isSettling() && time.Now().Before(deadline) {
		c.settling.Wait()
	}
	if c.status.State == Stopped && c.status.Activity < Concluding && c.moving == 0 {
		for _, e := range c.race.entries {
			e.beginAnalysis() // so that the draws can be had at once, even if their analysis must wait
		}
	}
}

func (c *Controller) isSettling() bool {
	switch o := c.orders(); {
	case c.alive.Err() != nil:
		return c.moving > 0
	case !o.paused && !o.stopped:
		return false
	default:
		return c.moving > 0 || c.race.hasEntry(func(e *entry) bool { return e.mayMove(o) })
	}
}

func (c *Controller) addMoving(chains int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.moving += chains
	c.settling.Broadcast()
}

// countingChains is a policy that tells a controller when chains move.
type countingChains struct {
	Policy
	controller *Controller
}

func (p countingChains) Compute(ctx context.Context, w Work) error {
	if w.draws {
		p.controller.addMoving(1)
		defer p.controller.addMoving(-1)
	}
	return p.Policy.Compute(ctx, w)
}
