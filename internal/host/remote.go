package host

import (
	"context"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/store"
)

// Remote advances chains on other machines.
type Remote interface {
	// Advance is Stepper.Advance. It waits for as long as no worker answers, or until the context ends.
	Advance(context.Context, Order) (engine.Chain, engine.Segment, error)
	// Watch calls changed with the number of cores at work, now and whenever that changes.
	Watch(changed func(slots int))
}

// Order asks for one segment of a chain.
type Order struct {
	Plan       store.Manifest
	Parts      []store.Part
	Entry      int
	Chain      engine.Chain
	Iterations int
}

func (r *Run) lacksWorkers() bool {
	return r.remote && r.scheduler.remoteSlots == 0 && !r.state().Ended() && r.race.HasDrawsLeft()
}

func (s *scheduler) setRemoteSlots(slots int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.remoteSlots = slots
	s.admit()
}

// advanceRemotely is a race.Remote. It charges the worker's computing time, since the wait says nothing of the cost.
func (r *Run) advanceRemotely(ctx context.Context, entry int, from engine.Chain, iterations int) (engine.Chain, engine.Segment, error) {
	s := r.scheduler
	next, segment, err := s.remote.Advance(ctx, Order{r.manifest, r.parts, entry, from, iterations})
	if err != nil {
		return from, engine.Segment{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	r.charge(max(time.Microsecond, time.Duration((next.Seconds-from.Seconds)*float64(time.Second))))
	return next, segment, nil
}
