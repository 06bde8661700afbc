package runs

import (
	"context"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/store"
)

// Remote advances chains on other machines.
type Remote interface {
	// Advance is Stepper.Advance. It waits for as long as no worker answers, or until the context ends.
	Advance(context.Context, Order) ([]engine.Chain, []engine.Segment, error)
	// Watch calls changed with the number of cores at work, now and whenever that changes.
	Watch(changed func(slots int))
}

// Order asks for one segment of some chains that are level with each other.
type Order struct {
	Plan       store.Manifest
	Parts      []store.Part
	Entry      int
	Chains     []engine.Chain
	Iterations int
}

func (r *Run) isRemote() bool { return r.scheduler.remote != nil && !r.local }

func (s *scheduler) setRemoteSlots(slots int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.remoteSlots = slots
	s.admit()
}

// dispatch sends out the next segment, if there is one. It is called with the scheduler's lock.
func (s *scheduler) dispatch() (found bool) {
	look := s.lookForSegments()
	defer look.setAlarm()
	first := s.leastServed(func(c *claimant) bool { return c.run != nil && c.run.isRemote() && look.readyChain(c.run) != nil })
	if first == nil {
		return false
	}
	r, moving := first.run, first.run.moving
	c := look.readyChain(r)
	k, done := r.book(c, look.now, remoteSegments)
	r.busy++
	s.working.Go(func() {
		var took time.Duration
		err := protect(func() (err error) {
			took, err = c.advanceOn(moving, s.remote, Order{r.manifest, r.parts, c.entry, []engine.Chain{c.log.State()}, k})
			return err
		})
		s.mu.Lock()
		defer s.mu.Unlock()
		s.inFlight--
		r.charge(took)
		done(took, err == nil)
		r.afterTask(err)
	})
	return true
}

// advanceOn returns the worker's computing time, since the wait says nothing of the segment's cost.
func (c *chainTask) advanceOn(ctx context.Context, remote Remote, order Order) (time.Duration, error) {
	next, segments, err := remote.Advance(ctx, order)
	if err != nil {
		return 0, err
	}
	seconds := next[0].Seconds - order.Chains[0].Seconds
	return max(time.Microsecond, time.Duration(seconds*float64(time.Second))), c.log.Append(next[0], segments[0])
}
