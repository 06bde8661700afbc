package runs

import (
	"context"
	"runtime"
	"time"

	"gradlab/internal/crash"
	"gradlab/internal/engine/clock"
	"gradlab/internal/turn"
)

// slice is how long work keeps a core before it offers it to others. Most segments are shorter.
const slice = 25 * time.Millisecond

// Turn is one goroutine's hold on a core.
type Turn struct {
	scheduler *scheduler
	claimant  *claimant
	ctx       context.Context
	granted   chan struct{}
	// since is when its slice began. worked is the time of those before, of which uncharged has not been paid for.
	since, worked, uncharged time.Duration
	// The scheduler's lock guards hasCore.
	hasCore bool
}

func (s *scheduler) newTurn(ctx context.Context, c *claimant) *Turn {
	return &Turn{scheduler: s, claimant: c, ctx: ctx, granted: make(chan struct{}, 1), since: clock.Wall()}
}

// Yield is a turn.Yield.
func (t *Turn) Yield() {
	if clock.Wall()-t.since >= slice {
		t.endSlice()
		t.queue()
	}
}

// endSlice stops the clock, and lets pages and sockets in.
func (t *Turn) endSlice() {
	took := clock.Wall() - t.since
	t.worked, t.uncharged = t.worked+took, t.uncharged+took
	runtime.Gosched()
}

// freeCore also charges the claimant. It is called with the scheduler's lock.
func (t *Turn) freeCore() {
	t.claimant.charge(t.uncharged)
	t.uncharged = 0
	if t.hasCore {
		t.hasCore = false
		t.scheduler.freeCores++
	}
}

// stepAside leaves the core to others.
func (t *Turn) stepAside() {
	t.endSlice()
	s := t.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	t.freeCore()
	s.assign()
}

// queue waits for the next slice. It abandons the work if the context ends first.
func (t *Turn) queue() {
	s := t.scheduler
	s.mu.Lock()
	t.freeCore()
	t.claimant.parked = append(t.claimant.parked, t)
	s.assign()
	s.mu.Unlock()

	select {
	case <-t.granted:
	case <-t.ctx.Done():
		s.mu.Lock()
		t.claimant.parked = without(t.claimant.parked, t)
		s.mu.Unlock()
	}
	t.since = clock.Wall()
	turn.Until(t.ctx).Now()
}

// grant hands a core to a parked turn. It is called with the scheduler's lock.
func (t *Turn) grant() {
	t.claimant.parked, t.hasCore = without(t.claimant.parked, t), true
	select {
	case t.granted <- struct{}{}:
	default: // it was granted one as its context ended, and reads no more
	}
}

// protect turns a panic into an error, so that it fails one piece of work and not the server.
func protect(work func() error) error {
	return crash.Guard(func() error { return turn.Catch(work) })
}
