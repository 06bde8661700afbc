package runs

import (
	"context"
	"errors"
	"math"
	"time"

	"gradlab/internal/store"
	"gradlab/internal/turn"
)

// task is one piece of a run's work. do runs without the scheduler's lock, and done with it.
type task struct {
	run  *Run
	ctx  context.Context
	do   func(turn.Yield) error
	done func(took time.Duration, succeeded bool)
}

// perform does a task on a core that has been set aside for it. It is called with the scheduler's lock.
func (s *scheduler) perform(work task) {
	work.run.busy++
	s.working.Go(func() {
		t := s.newTurn(work.ctx, &work.run.claimant)
		t.hasCore = true
		err := protect(func() error { return work.do(t.Yield) })
		t.endSlice()
		s.mu.Lock()
		defer s.mu.Unlock()
		t.freeCore()
		work.done(t.worked, err == nil)
		work.run.afterTask(err)
	})
}

func (r *Run) afterTask(err error) {
	r.busy--
	if r.scheduler.closing.Err() != nil {
		return
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		r.fail(store.Explain(err))
	}
	r.settle()
	r.scheduler.assign()
}

// segmentSearch looks for chains that may move at one moment, and notes when the pace will next let one.
type segmentSearch struct {
	scheduler *scheduler
	now       time.Time
	wait      time.Duration
}

const never = time.Duration(math.MaxInt64)

func (s *scheduler) lookForSegments() *segmentSearch { return &segmentSearch{s, time.Now(), never} }

func (l *segmentSearch) setAlarm() {
	if l.wait != never {
		l.scheduler.alarm.Reset(l.wait)
	}
}

// readyChain returns the chain that may move now and has had the least time, so that samplers race on equal computing.
func (l *segmentSearch) readyChain(r *Run) (best *chainTask) {
	if !r.lease.working || r.state.Ended() {
		return nil
	}
	for _, c := range r.chains {
		switch {
		case c.busy || (r.state != Running && c.steps == 0):
		case c.steps == 0 && c.due.After(l.now):
			l.wait = min(l.wait, c.due.Sub(l.now))
		case best == nil || c.served < best.served:
			best = c
		}
	}
	return best
}

// book claims a chain's next segment, and returns its length and what must follow it.
func (r *Run) book(c *chainTask, now time.Time, size segmentSize) (k int, done func(took time.Duration, succeeded bool)) {
	stepping := c.steps > 0
	k = c.claim(r.pace, now, size)
	return k, func(took time.Duration, succeeded bool) {
		c.busy = false
		if succeeded {
			c.release(k, took, size)
		} else if stepping && r.state == Paused {
			c.steps++
		}
	}
}

func (r *Run) segment(c *chainTask, now time.Time) task {
	k, done := r.book(c, now, localSegments)
	return task{r, r.moving, func(yield turn.Yield) error { return c.advance(k, yield) }, done}
}
