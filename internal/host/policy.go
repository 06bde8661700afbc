package host

import (
	"context"

	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
)

// policy is a run's race.Policy.
type policy struct{ *Run }

// Compute takes the work's pieces in turns with all other work.
func (p policy) Compute(ctx context.Context, work race.Work) error {
	t := p.scheduler.newTurn(ctx, &p.claimant)
	t.rereads = work.Rereads && p.scheduler.oneReader
	if work.Remote {
		t.resource = remoteSlot
	}
	defer t.stepAside()
	return store.Explain(t.compute(work))
}

// Lengthen holds the run to its quota. If there is no room for it now, it waits for some.
func (p policy) Lengthen(longer *plan.Plan) error {
	quotas, s := p.manager.quotas, p.scheduler
	quotas.Lock()
	defer quotas.Unlock()
	if err := quotas.check(p.user, []*plan.Plan{longer}, Runs{p.Run}); err != nil {
		return err
	}
	s.mu.Lock()
	p.size = s.machine.SizeOf(longer)
	fits := s.grow(p.lease, p.size.Total())
	p.lease.working = p.lease.working && fits
	s.mu.Unlock()
	if !fits {
		p.control.Displace()
	}
	return nil
}

// Borrow gives way to any work that waits for memory.
func (p policy) Borrow(bytes int) bool {
	s := p.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	total := p.size.Total() + bytes
	if total <= p.lease.bytes {
		s.resize(p.lease, total)
		return true
	}
	return p.lease.working && !s.short && s.grow(p.lease, total)
}
