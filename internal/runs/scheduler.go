package runs

import (
	"context"
	"sync"
	"time"
)

// scheduler decides which runs are under way, and whose work each core does next.
type scheduler struct {
	workers, slots, memory int
	remote                 Remote

	closing context.Context
	close   context.CancelFunc
	working sync.WaitGroup

	// mu guards the rest, and the scheduling state of all runs.
	mu      sync.Mutex
	changed *sync.Cond
	// alarm wakes the workers when a paced segment falls due.
	alarm *time.Timer
	// active has the runs with work to do or to save, oldest first.
	active []*Run
	// shares has one for each account with an active run.
	shares map[string]*share
	// floor is the time served that a returning account starts from.
	floor time.Duration
	// idleJob waits for a worker that has nothing else to do.
	idleJob               func()
	remoteSlots, inFlight int
}

func newScheduler(config Config) *scheduler {
	s := &scheduler{workers: config.Workers, slots: config.Slots, memory: config.Memory, remote: config.Remote, shares: map[string]*share{}}
	s.closing, s.close = context.WithCancel(context.Background())
	s.changed = sync.NewCond(&s.mu)
	s.alarm = time.AfterFunc(time.Hour, s.wake)
	return s
}

func (s *scheduler) start() {
	if s.remote != nil {
		s.remote.Watch(s.setRemoteSlots)
		s.working.Go(s.dispatch)
	}
	for range s.workers {
		s.working.Go(s.work)
	}
}

func (s *scheduler) stop() {
	s.close()
	s.wake()
	s.working.Wait()
	s.alarm.Stop()
}

func (s *scheduler) wake() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed.Broadcast()
}

// Load is how busy a manager is.
type Load struct {
	Running, Waiting, Accounts int
	// Cores counts those that advance chains. Remote says whether they are workers'.
	Cores  int
	Remote bool
}

func (s *scheduler) load() Load {
	s.mu.Lock()
	defer s.mu.Unlock()
	load := Load{Accounts: len(s.shares), Cores: s.workers, Remote: s.remote != nil}
	if load.Remote {
		load.Cores = s.remoteSlots
	}
	for _, r := range s.active {
		switch r.state {
		case Running:
			load.Running++
		case Queued:
			load.Waiting++
		}
	}
	return load
}
