package host

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"time"

	"gradlab/internal/engine/clock"
	"gradlab/internal/race"
	"gradlab/internal/turn"
)

// slice is how long work keeps a core before it offers it to others. Most segments are shorter.
const slice = 25 * time.Millisecond

// resource is what a turn waits for.
type resource int

const (
	core resource = iota
	// remoteSlot is a place among the segments that are out with workers.
	remoteSlot
)

// begun is the priority of a piece of work that is under way. It goes before any other, since it holds memory.
const begun = -1

// Turn is one goroutine's hold on a resource.
type Turn struct {
	scheduler *scheduler
	claimant  *claimant
	ctx       context.Context
	resource  resource
	granted   chan struct{}
	// since is when its slice began. worked is the time of those before, of which uncharged has not been paid for.
	since, worked, uncharged time.Duration
	// The scheduler's lock guards the rest. Of a claimant's waiting turns, the one of least priority goes first.
	holds    bool
	priority float64
}

func (s *scheduler) newTurn(ctx context.Context, c *claimant) *Turn {
	return &Turn{scheduler: s, claimant: c, ctx: ctx, granted: make(chan struct{}, 1), since: clock.Wall()}
}

// Yield is a turn.Yield.
func (t *Turn) Yield() {
	if clock.Wall()-t.since >= slice {
		t.endSlice()
		t.waitOrAbandon()
	}
}

func (t *Turn) waitOrAbandon() {
	if err := t.wait(begun); err != nil {
		turn.Abandon(err)
	}
}

// compute waits for its turn before each piece.
func (t *Turn) compute(work race.Work) (err error) {
	for more := true; more && err == nil; {
		if err = t.wait(work.Priority()); err == nil {
			more, err = work.Piece(t.Yield)
			t.endSlice()
		}
	}
	return err
}

// endSlice counts its time, and lets pages and sockets in.
func (t *Turn) endSlice() {
	if took := clock.Wall() - t.since; t.resource == core {
		t.worked, t.uncharged = t.worked+took, t.uncharged+took
	}
	runtime.Gosched()
	turn.Breathe()
	t.since = clock.Wall()
}

// letGo also charges the claimant. It is called with the scheduler's lock.
func (t *Turn) letGo() {
	t.claimant.charge(t.uncharged)
	t.uncharged = 0
	if t.holds {
		t.holds = false
		t.scheduler.inUse[t.resource]--
	}
}

// stepAside leaves the resource to others.
func (t *Turn) stepAside() {
	t.endSlice()
	s := t.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	t.letGo()
	s.assign()
}

// wait offers the resource to others, and returns when it is this turn's again, or the context has ended.
func (t *Turn) wait(priority float64) error {
	s, waiting := t.scheduler, &t.claimant.waiting[t.resource]
	s.mu.Lock()
	t.letGo()
	t.priority, *waiting = priority, append(*waiting, t)
	s.assign()
	s.mu.Unlock()
	select {
	case <-t.granted:
	case <-t.ctx.Done():
		s.mu.Lock()
		*waiting = without(*waiting, t)
		s.mu.Unlock()
	}
	t.since = clock.Wall()
	return context.Cause(t.ctx)
}

// grant hands a resource to the first of a claimant's turns that wait for it. It is called with the scheduler's lock.
func (c *claimant) grant(r resource) {
	t := slices.MinFunc(c.waiting[r], func(a, b *Turn) int { return cmp.Compare(a.priority, b.priority) })
	c.waiting[r], t.holds = without(c.waiting[r], t), true
	t.scheduler.inUse[r]++
	select {
	case t.granted <- struct{}{}:
	default: // it was granted one as its context ended, and reads no more
	}
}
