package runs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"runtime/debug"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/clock"
	"gradlab/internal/store"
)

// task is one short piece of a run's work. do runs without the scheduler's lock, and returns the time to charge for
// it, or 0 for the time that it took. done runs with the lock.
type task struct {
	run  *Run
	do   func(*analysis.Scratch) (time.Duration, error)
	done func(took time.Duration, succeeded bool)
}

// work advances chains, unless workers elsewhere do, and analyses them.
func (s *scheduler) work() {
	var scratch analysis.Scratch
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.closing.Err() == nil {
		if t, found := s.take(s.remote == nil, true); found {
			s.perform(t, &scratch)
		} else if job := s.idleJob; job != nil {
			s.idleJob = nil
			s.mu.Unlock()
			job()
			s.mu.Lock()
		} else {
			s.changed.Wait()
		}
	}
}

// take hands out the least served run's next task: chains first, then the ranking, then the rest of the analysis.
// If there is none, it sets the alarm for the next paced segment.
func (s *scheduler) take(chains, jobs bool) (t task, found bool) {
	now, wait := time.Now(), time.Hour
	groupOf := func(r *Run) (g *group) {
		if chains {
			var soonest time.Duration
			g, soonest = r.readyGroup(now)
			wait = min(wait, soonest)
		}
		return g
	}
	r := s.leastServed(func(r *Run) bool { return groupOf(r) != nil || (jobs && len(r.rankingJobs)+len(r.laterJobs) > 0) })
	if r == nil {
		if chains {
			s.alarm.Reset(wait)
		}
		return t, false
	}
	r.busy++
	if g := groupOf(r); g != nil {
		return r.segment(g, now), true
	}
	queue := &r.rankingJobs
	if len(*queue) == 0 {
		queue = &r.laterJobs
	}
	job := (*queue)[0]
	*queue = (*queue)[1:]
	return task{run: r, do: func(scratch *analysis.Scratch) (time.Duration, error) { return 0, job(scratch) }}, true
}

// perform is called with the scheduler's lock, and lets go of it for the work.
func (s *scheduler) perform(t task, scratch *analysis.Scratch) {
	s.mu.Unlock()
	began := clock.Wall()
	took, err := protect(t, scratch)
	if took == 0 {
		took = clock.Wall() - began
	}
	runtime.Gosched() // lets pages and sockets in between segments
	s.mu.Lock()

	r := t.run
	r.busy--
	r.served, r.share.served = r.served+took, r.share.served+took
	if t.done != nil {
		t.done(took, err == nil)
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		r.fail(store.Explain(err))
	}
	r.settle()
	s.changed.Broadcast()
}

// protect turns a panic into an error, so that it fails one run and not the server.
func protect(t task, scratch *analysis.Scratch) (took time.Duration, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("a chain panicked", "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("a chain crashed: %v", cause)
		}
	}()
	return t.do(scratch)
}

// readyGroup returns the group that may move now and has had the least time, so that samplers race on equal
// computing, and how long the pace holds back the next of the others.
func (r *Run) readyGroup(now time.Time) (best *group, wait time.Duration) {
	wait = time.Hour
	for _, g := range r.groups {
		switch {
		case g.busy || r.state.Ended() || (r.state != Running && g.steps == 0):
		case g.steps == 0 && g.due.After(now):
			wait = min(wait, g.due.Sub(now))
		case best == nil || g.served < best.served:
			best = g
		}
	}
	return best, wait
}

// segment books a group's next segment.
func (r *Run) segment(g *group, now time.Time) task {
	remote, moving, size := r.scheduler.remote, r.moving, localSegments
	if remote != nil {
		size = remoteSegments
	}
	stepping := g.steps > 0
	k := g.claim(r.pace, now, size)
	return task{r, func(*analysis.Scratch) (time.Duration, error) {
		if remote == nil {
			return 0, g.advance(k)
		}
		return g.advanceOn(moving, remote, Order{r.manifest, r.parts, g.entry, g.states(), k})
	}, func(took time.Duration, succeeded bool) {
		g.busy = false
		if succeeded {
			g.release(k, took, size)
		} else if stepping && r.state == Paused {
			g.steps++
		}
	}}
}

// whenIdle has a worker do a short job once it has nothing else to do, unless the context ends first.
// It serves one caller at a time.
func (s *scheduler) whenIdle(ctx context.Context, job func()) error {
	done := make(chan error, 1)
	s.mu.Lock()
	s.idleJob = func() {
		_, err := protect(task{do: func(*analysis.Scratch) (time.Duration, error) {
			job()
			return 0, nil
		}}, nil)
		done <- err
	}
	s.changed.Broadcast()
	s.mu.Unlock()

	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	case <-s.closing.Done():
	}
	s.mu.Lock()
	taken := s.idleJob == nil
	s.idleJob = nil
	s.mu.Unlock()
	if taken {
		return <-done
	}
	return nil
}
