package race

import (
	"context"
	"errors"
	"sync"

	"gradlab/internal/record"
)

// Hooks let a host decide when a run computes, and keep it. They are called with no lock held.
type Hooks struct {
	// Changed follows each change of status. A run that needs room then waits for Admit. Without the hook it never waits.
	Changed func()
	// Conclude is called when no work is left. Only then is the run called done, so that no result is seen and then lost.
	Conclude func()
}

// Controller runs a race in the background. At each change it interrupts the loop, and runs it again under new orders.
type Controller struct {
	race  *Race
	hooks Hooks
	// alive ends with the program. The run is then left as it is, to go on another time.
	alive context.Context

	mu     sync.Mutex
	status Status
	steps  map[*record.Log]int
	// interrupt ends the loop, while Working.
	interrupt context.CancelFunc
	finished  chan struct{}
	// moving counts the chains that may be in a segment. settling is signalled when it or the status changes.
	moving   int
	settling sync.Cond
}

// NewController takes over a race that is new or has been restored, with a status that is Idle or Finished. Nothing
// happens until Begin.
func NewController(ctx context.Context, r *Race, status Status, hooks Hooks) *Controller {
	c := &Controller{race: r, hooks: hooks, alive: ctx, status: status, finished: make(chan struct{})}
	c.settling.L = &c.mu
	r.options.Policy = countingChains{r.options.Policy, c}
	if status.State == Running {
		c.status.apply(displaced)
	}
	c.setRefusal()
	if status.Activity == Finished {
		close(c.finished)
	}
	return c
}

// Begin sets the run going, as far as its state allows.
func (c *Controller) Begin() { c.change(func() bool { return true }) }

// Status returns the run's.
func (c *Controller) Status() Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.status
}

// Finished is closed when the run has ended and its analysis is over. An extension has a new one.
func (c *Controller) Finished() <-chan struct{} {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.finished
}

// change calls apply with the lock, and acts on the status if that says that it has changed.
func (c *Controller) change(apply func() (changed bool)) {
	c.mu.Lock()
	changed := apply()
	if changed {
		c.chooseActivity()
		c.settling.Broadcast()
	}
	c.mu.Unlock()
	switch {
	case changed && c.hooks.Changed != nil:
		c.hooks.Changed()
	case changed:
		c.Admit(c.Status().State)
	}
}

func (c *Controller) chooseActivity() {
	c.setRefusal()
	c.reopenIfMoreCame()
	o := c.orders()
	c.status.Awaits = false
	switch {
	case c.status.Activity == Working:
		c.interrupt() // the loop's end is a change of its own
	case c.status.Activity >= Concluding:
	case c.alive.Err() != nil:
		c.status.Activity = Waiting // so that no checkpoint takes it to be at rest
	case c.status.State == Failed || !c.race.hasEntry(func(e *entry) bool { return !e.settled(o) }):
		c.status.Activity = Concluding
		go c.conclude()
	case c.race.hasEntry(func(e *entry) bool { return e.hasWork(o) }):
		c.status.Activity = Waiting
	default:
		c.status.Activity = Idle
		if c.status.State != Paused { // so all that is left is to wait for batches, which needs no room
			c.status.apply(admitted)
			c.status.Awaits = true
		}
	}
}

func (c *Controller) orders() orders {
	if c.status.State == Paused {
		return orders{paused: true, steps: c.steps}
	}
	return orders{pace: c.status.Pace, stopped: c.status.State.Ended()}
}

// Admit lets a run that needs room compute, unless its state is no longer the one that was seen. It calls no hook.
func (c *Controller) Admit(seen State) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.status.State != seen || !c.status.NeedsRoom() || c.alive.Err() != nil {
		return
	}
	c.status.apply(admitted)
	if c.status.Activity == Working {
		return
	}
	ctx, interrupt := context.WithCancel(c.alive)
	c.status.Activity, c.interrupt = Working, interrupt
	go c.work(ctx, c.orders())
}

func (c *Controller) work(ctx context.Context, o orders) {
	err := c.race.run(ctx, o)
	c.change(func() bool {
		if err != nil && !errors.Is(err, context.Canceled) && c.alive.Err() == nil {
			c.fail(err)
		}
		c.interrupt()
		c.status.Activity = Idle
		return true
	})
}

func (c *Controller) fail(err error) bool {
	if !c.status.apply(failed) {
		return false
	}
	c.status.Failure = err
	return true
}

func (c *Controller) conclude() {
	if c.hooks.Conclude != nil {
		c.hooks.Conclude()
	}
	c.change(func() bool {
		c.status.apply(completed)
		c.status.Activity = Finished
		close(c.finished)
		return true
	})
}

// Rest frees what the run needed only for computing, unless it is doing so.
func (c *Controller) Rest() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.status.Activity != Working {
		for _, e := range c.race.entries {
			e.dropSteppers()
		}
	}
}
