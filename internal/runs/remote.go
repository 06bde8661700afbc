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

// Order asks for one segment of a group of chains.
type Order struct {
	Plan       store.Manifest
	Parts      []store.Part
	Entry      int
	Chains     []engine.Chain
	Iterations int
}

func (s *scheduler) setRemoteSlots(slots int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.remoteSlots = slots
	s.admit()
	s.changed.Broadcast()
}

// dispatch sends out only as many segments as keep the workers busy, so that whose turn it is gets decided here.
func (s *scheduler) dispatch() {
	const perSlot = 2
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.closing.Err() == nil {
		var t task
		found := false
		if s.inFlight < perSlot*s.remoteSlots {
			t, found = s.take(true, false)
		}
		if !found {
			s.changed.Wait()
			continue
		}
		s.inFlight++
		s.working.Go(func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.perform(t, nil)
			s.inFlight--
		})
	}
}

// advanceOn returns the worker's computing time, since the wait says nothing of the segment's cost.
func (g *group) advanceOn(ctx context.Context, remote Remote, order Order) (time.Duration, error) {
	next, segments, err := remote.Advance(ctx, order)
	if err != nil {
		return 0, err
	}
	seconds := (next[0].Seconds - order.Chains[0].Seconds) * float64(len(next))
	return max(time.Microsecond, time.Duration(seconds*float64(time.Second))), g.append(next, segments)
}
