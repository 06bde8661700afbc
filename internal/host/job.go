package host

import (
	"context"
	"errors"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/race"
	"gradlab/internal/turn"
)

// Job is costly work other than a race: a prior, a pilot, a file that is read or written.
type Job struct {
	*Turn
	claimant
	lease    lease
	admitted chan struct{}
	cancel   context.CancelFunc
	// taken is the memory that it has declared so far.
	taken int
}

// longestWait is how long a job waits for memory, which is less than a request may last.
const longestWait = 10 * time.Minute

// ErrNoRoom refuses work for which the server has no memory now.
var ErrNoRoom = account.OverQuota("gradlab's memory is taken by other work; wait for some runs to end, stop them or close their pages, and try again")

// Do waits until there is memory for this many bytes, and then does the work as part of the user's share of the cores.
// The work must yield every few milliseconds, and is abandoned there once the context ends.
func (m *Manager) Do(ctx context.Context, user account.User, bytes int, work func(*Job) error) error {
	return m.scheduler.do(ctx, claimant{user: user, discounted: discountedTime}, bytes, work)
}

// needsRoom abandons a job that has outgrown its lease, so that it holds nothing while it waits for a larger one.
type needsRoom int

func (needsRoom) Error() string { return "the job needs more memory" }

func (s *scheduler) do(ctx context.Context, c claimant, bytes int, work func(*Job) error) error {
	for leased := bytes; ; {
		j := &Job{claimant: c, taken: bytes, admitted: make(chan struct{}), lease: lease{student: c.background || !c.user.Teacher(), bytes: leased}}
		err := s.attempt(ctx, j, work)
		more, again := errors.AsType[needsRoom](err)
		if !again {
			return err
		}
		leased = int(more)
	}
}

func (s *scheduler) attempt(ctx context.Context, j *Job, work func(*Job) error) error {
	if err := s.checkJob(j, j.lease.bytes); err != nil {
		return err
	}
	ctx, j.cancel = context.WithCancel(ctx)
	defer j.cancel()
	defer context.AfterFunc(s.closing, j.cancel)()
	s.mu.Lock()
	s.jobs = append(s.jobs, j)
	s.admit()
	s.mu.Unlock()
	defer s.dismiss(j)

	select {
	case <-j.admitted:
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(longestWait):
		return ErrNoRoom
	}
	j.Turn = s.newTurn(ctx, &j.claimant)
	defer j.stepAside()
	return race.Protect(func() error {
		turn.Until(ctx).Now()
		if !s.mayStartAtOnce(j) {
			j.waitOrAbandon()
		}
		return work(j)
	})
}

// mayStartAtOnce lets a job have its first slice as any request does, without a core of the scheduler's. Most need no
// more. An account that is well ahead of the others must wait.
func (s *scheduler) mayStartAtOnce(j *Job) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.catchUp(&j.claimant)
	return !j.background && (j.user.Teacher() || j.share.served <= s.minServed+4*slice)
}

func (s *scheduler) dismiss(j *Job) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.jobs = without(s.jobs, j)
	if j.lease.working {
		s.leave(&j.claimant)
		s.release(&j.lease)
	}
	s.admit()
}

// checkJob refuses a job that could never have its memory.
func (s *scheduler) checkJob(j *Job, bytes int) error {
	if err := race.CheckMemory(bytes, s.largeStudentMemory()); err != nil && j.lease.student {
		return account.OverQuota(err.Error())
	}
	return race.CheckMemory(bytes, s.machine.Memory)
}

// Budget is for work that learns its size as it goes. If there is no room for what it then takes, the job's work is
// called again once there is, so until its last Take it must have changed nothing.
func (j *Job) Budget() turn.Budget { return turn.Budget{Yield: j.Yield, Reserve: j.reserve} }

func (j *Job) reserve(bytes int) {
	s, l := j.scheduler, &j.lease
	j.taken += bytes
	if err := s.checkJob(j, j.taken); err != nil {
		turn.Abandon(err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if j.taken > l.bytes && !s.grow(l, j.taken) {
		turn.Abandon(needsRoom(j.taken))
	}
}
