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

// segmentSearch looks for groups that may move at one moment, and notes when the pace will next let one.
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

// readyGroup returns the group that may move now and has had the least time, so that samplers race on equal computing.
func (l *segmentSearch) readyGroup(r *Run) (best *group) {
	if !r.lease.working || r.state.Ended() {
		return nil
	}
	for _, g := range r.groups {
		switch {
		case g.busy || (r.state != Running && g.steps == 0):
		case g.steps == 0 && g.due.After(l.now):
			l.wait = min(l.wait, g.due.Sub(l.now))
		case best == nil || g.served < best.served:
			best = g
		}
	}
	return best
}

// book claims a group's next segment, and returns its length and what must follow it.
func (r *Run) book(g *group, now time.Time, size segmentSize) (k int, done func(took time.Duration, succeeded bool)) {
	stepping := g.steps > 0
	k = g.claim(r.pace, now, size)
	return k, func(took time.Duration, succeeded bool) {
		g.busy = false
		if succeeded {
			g.release(k, took, size)
		} else if stepping && r.state == Paused {
			g.steps++
		}
	}
}

func (r *Run) segment(g *group, now time.Time) task {
	k, done := r.book(g, now, localSegments)
	return task{r, r.moving, func(yield turn.Yield) error { return g.advance(k, yield) }, done}
}
