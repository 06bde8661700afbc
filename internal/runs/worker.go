package runs

import (
	"cmp"
	"fmt"
	"log/slog"
	"runtime"
	"runtime/debug"
	"time"

	"gradlab/internal/summary"
)

// task is one short piece of a run's work. do runs without the manager's lock, and done with it.
type task struct {
	do   summary.Job
	done func(took time.Duration)
}

func byServed(a, b *Run) int { return cmp.Compare(a.served, b.served) }

func (m *Manager) work() {
	var scratch summary.Scratch
	m.mu.Lock()
	defer m.mu.Unlock()
	for !m.closed {
		now := time.Now()
		r := m.neediest(now)
		if r == nil {
			m.changed.Wait()
			continue
		}
		t := r.take(now)
		r.busy++
		m.mu.Unlock()

		err := protect(t.do, &scratch)
		took := time.Since(now)
		runtime.Gosched() // lets pages and sockets in between segments

		m.mu.Lock()
		r.busy--
		r.served += took
		if t.done != nil {
			t.done(took)
		}
		if err != nil {
			r.fail(err)
		}
		r.settle()
		m.changed.Broadcast()
	}
}

// protect turns a panic into an error, so that it fails one run and not the server.
func protect(job summary.Job, scratch *summary.Scratch) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("a chain panicked", "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("a chain crashed: %v", cause)
		}
	}()
	return job(scratch)
}

// neediest returns the run with work ready that has had the least time. If there is none, it sets the alarm.
func (m *Manager) neediest(now time.Time) *Run {
	var best *Run
	wait := time.Hour
	for _, r := range m.runs {
		g, soonest := r.readyGroup(now)
		wait = min(wait, soonest)
		if (g != nil || len(r.rankingJobs)+len(r.laterJobs) > 0) && (best == nil || byServed(r, best) < 0) {
			best = r
		}
	}
	if best == nil {
		m.alarm.Reset(wait)
	}
	return best
}

// readyGroup returns the group that may move now and has had the least time, so that samplers race on equal
// computing, and how long the pace holds back the next of the others.
func (r *Run) readyGroup(now time.Time) (best *group, wait time.Duration) {
	wait = time.Hour
	for _, g := range r.groups {
		switch {
		case g.busy || r.state.Ended() || (r.state == Paused && g.steps == 0):
		case g.steps == 0 && g.due.After(now):
			wait = min(wait, g.due.Sub(now))
		case best == nil || g.served < best.served:
			best = g
		}
	}
	return best, wait
}

// take hands out the run's next task: chains first, then the ranking, then the rest of the analysis.
func (r *Run) take(now time.Time) task {
	if r.state == Queued {
		r.state = Running
	}
	if g, _ := r.readyGroup(now); g != nil {
		k := g.claim(r.pace, now)
		return task{func(*summary.Scratch) error { return g.advance(k) }, func(took time.Duration) { g.release(k, took) }}
	}
	queue := &r.rankingJobs
	if len(*queue) == 0 {
		queue = &r.laterJobs
	}
	job := (*queue)[0]
	*queue = (*queue)[1:]
	return task{do: job}
}
