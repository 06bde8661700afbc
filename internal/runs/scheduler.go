package runs

import (
	"context"
	"sync"
	"time"
)

// scheduler decides which runs and jobs have memory, and whose work each core does next.
type scheduler struct {
	workers, slots, memory int
	remote                 Remote
	// saves says that runs have checkpoints.
	saves bool

	closing context.Context
	close   context.CancelFunc
	// working counts the goroutines that compute, and saving those that write to the store.
	working, saving sync.WaitGroup
	// tidy asks for memory that is no longer in use to be found and freed.
	tidy chan struct{}

	// mu guards the rest, and the scheduling state of all runs and jobs.
	mu      sync.Mutex
	changed *sync.Cond
	// alarm goes off when a paced segment falls due.
	alarm *time.Timer
	// active has the runs with work to do or to save, and jobs those that are waiting or under way, oldest first.
	active []*Run
	jobs   []*job
	// claimants are those of the active runs and the admitted jobs.
	claimants []*claimant
	leases    []*lease
	// short says that some work is waiting for memory.
	short bool
	// shares has one for each account that has a claimant, or has had more than its part.
	shares map[string]*share
	// floor is the time served that a returning account starts from.
	floor time.Duration
	// teacherTurns counts the turns since a student last had one.
	teacherTurns                     int
	freeCores, remoteSlots, inFlight int
}

func newScheduler(config Config) *scheduler {
	s := &scheduler{
		workers: config.Workers, freeCores: config.Workers, slots: config.Slots, memory: config.Memory, remote: config.Remote,
		saves: config.Store != nil, shares: map[string]*share{}, tidy: make(chan struct{}, 1),
	}
	s.closing, s.close = context.WithCancel(context.Background())
	s.changed = sync.NewCond(&s.mu)
	s.alarm = time.AfterFunc(time.Hour, s.wake)
	return s
}

// stop does not wait long for work in a stretch that has no yield. Nothing comes of that work.
func (s *scheduler) stop() {
	const patience = 250 * time.Millisecond
	s.mu.Lock()
	s.close()
	s.changed.Broadcast()
	s.alarm.Stop()
	s.mu.Unlock()

	ended := make(chan struct{})
	go func() {
		s.working.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(patience):
	}
	s.saving.Wait()
}

func (s *scheduler) wake() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.assign()
}

// assign gives each free core, here or on a worker, to whoever comes first. It follows every change, under the lock.
func (s *scheduler) assign() {
	s.changed.Broadcast()
	if s.closing.Err() != nil {
		return
	}
	for s.freeCores > 0 && s.assignCore() {
		s.freeCores--
	}
	// Only as many segments go out as keep the workers busy, so that whose turn it is gets decided here.
	const perSlot = 2
	for s.inFlight < perSlot*s.remoteSlots && s.dispatch() {
		s.inFlight++
	}
}

// assignCore takes a claimant's work in this order: what it has begun, its chains, and their analysis.
func (s *scheduler) assignCore() (found bool) {
	look := s.lookForSegments()
	defer look.setAlarm()
	chainOf := func(r *Run) *chainTask {
		if r.isRemote() {
			return nil
		}
		return look.readyChain(r)
	}
	c := s.next(func(c *claimant) bool {
		return len(c.parked) > 0 || (c.run != nil && (chainOf(c.run) != nil || c.run.canAnalyse()))
	})
	if c == nil {
		return false
	}
	if len(c.parked) > 0 {
		c.parked[0].grant()
	} else if chain := chainOf(c.run); chain != nil {
		s.perform(c.run.segment(chain, look.now))
	} else {
		s.perform(c.run.analysisJob())
	}
	return true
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
	load, accounts := Load{Cores: s.workers, Remote: s.remote != nil}, map[*share]bool{}
	if load.Remote {
		load.Cores = s.remoteSlots
	}
	for _, r := range s.active {
		accounts[r.share] = true
		switch r.state {
		case Running:
			load.Running++
		case Queued:
			load.Waiting++
		}
	}
	load.Accounts = len(accounts)
	return load
}
