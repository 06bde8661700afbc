package host

import (
	"context"
	"runtime"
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
	// rereads says that it would push another such turn's draws out of the cache.
	rereads bool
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
	if s.reader == t {
		s.reader = nil
	}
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

// firstOf returns the first of a claimant's turns that wait for a resource, if any. Among equals, that is the reader.
// It and the next two are called with the scheduler's lock.
func (s *scheduler) firstOf(c *claimant, r resource) (first *Turn) {
	for _, t := range c.waiting[r] {
		if first == nil || t.priority < first.priority || t.priority == first.priority && t == s.reader {
			first = t
		}
	}
	return first
}

// waitsForReader holds a turn that rereads back, for as long as the one whose draws are in the cache can go on.
func (s *scheduler) waitsForReader(t *Turn) bool {
	return t.rereads && s.reader != nil && t != s.reader && s.firstOf(s.reader.claimant, core) == s.reader
}

// grant hands a waiting turn its resource.
func (t *Turn) grant() {
	c, r := t.claimant, t.resource
	c.waiting[r], t.holds = without(c.waiting[r], t), true
	if t.rereads {
		t.scheduler.reader = t
	}
	t.scheduler.inUse[r]++
	select {
	case t.granted <- struct{}{}:
	default: // it was granted one as its context ended, and reads no more
	}
}
