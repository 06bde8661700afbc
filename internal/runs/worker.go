package runs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"runtime/debug"
	"time"

	"gradlab/internal/engine/clock"
	"gradlab/internal/store"
	"gradlab/internal/summary"
)

// task is one short piece of a run's work. do runs without the manager's lock, and returns the time to charge for
// it, or 0 for the time that it took. done runs with the lock.
type task struct {
	run  *Run
	do   func(*summary.Scratch) (time.Duration, error)
	done func(took time.Duration, succeeded bool)
}

// work advances chains, unless workers elsewhere do, and analyses them.
func (m *Manager) work() {
	var scratch summary.Scratch
	m.mu.Lock()
	defer m.mu.Unlock()
	for m.closing.Err() == nil {
		if t, found := m.take(m.config.Remote == nil, true); found {
			m.perform(t, &scratch)
		} else if job := m.idleJob; job != nil {
			m.idleJob = nil
			m.mu.Unlock()
			job()
			m.mu.Lock()
		} else {
			m.changed.Wait()
		}
	}
}

// take hands out the neediest run's next task: chains first, then the ranking, then the rest of the analysis.
// If there is none, it sets the alarm for the next paced segment.
func (m *Manager) take(chains, analysis bool) (t task, found bool) {
	now, wait := time.Now(), time.Hour
	groupOf := func(r *Run) (g *group) {
		if chains {
			var soonest time.Duration
			g, soonest = r.readyGroup(now)
			wait = min(wait, soonest)
		}
		return g
	}
	r := m.neediest(func(r *Run) bool { return groupOf(r) != nil || (analysis && len(r.rankingJobs)+len(r.laterJobs) > 0) })
	if r == nil {
		if chains {
			m.alarm.Reset(wait)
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
	return task{run: r, do: func(scratch *summary.Scratch) (time.Duration, error) { return 0, job(scratch) }}, true
}

// perform is called with the manager's lock, and lets go of it for the work.
func (m *Manager) perform(t task, scratch *summary.Scratch) {
	m.mu.Unlock()
	began := clock.Wall()
	took, err := protect(t, scratch)
	if took == 0 {
		took = clock.Wall() - began
	}
	runtime.Gosched() // lets pages and sockets in between segments
	m.mu.Lock()

	r := t.run
	r.busy--
	r.served, r.account.served = r.served+took, r.account.served+took
	if t.done != nil {
		t.done(took, err == nil)
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		r.fail(store.Explain(err))
	}
	r.settle()
	m.changed.Broadcast()
}

// protect turns a panic into an error, so that it fails one run and not the server.
func protect(t task, scratch *summary.Scratch) (took time.Duration, err error) {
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
	remote, moving, size := r.manager.config.Remote, r.moving, localSegments
	if remote != nil {
		size = remoteSegments
	}
	stepping := g.steps > 0
	k := g.claim(r.pace, now, size)
	return task{r, func(*summary.Scratch) (time.Duration, error) {
		if remote == nil {
			return 0, g.advance(k)
		}
		return g.advanceOn(moving, remote, Order{r.manifest, r.parts, g.entry, g.states(), k})
	}, func(took time.Duration, succeeded bool) {
		if g.busy = false; succeeded {
			g.release(k, took, size)
		} else if stepping && r.state == Paused {
			g.steps++
		}
	}}
}
