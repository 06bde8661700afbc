package host

import (
	"cmp"
	"context"
	"sync"
	"time"

	"gradlab/internal/race"
)

// scheduler decides which runs and jobs have memory, and whose work each core does next.
type scheduler struct {
	machine race.Machine
	// slots bounds the runs under way.
	slots  int
	remote Remote
	// oneReader and now are as in the Config.
	oneReader bool
	now       func() time.Time

	closing context.Context
	close   context.CancelFunc
	// tidy asks for memory that is no longer in use to be found and freed.
	tidy chan struct{}

	// mu guards the rest, and the scheduling state of all runs and jobs.
	mu sync.Mutex
	// active has the runs with work to do or to save, and jobs those that are waiting or under way, oldest first.
	active []*Run
	jobs   []*Job
	// claimants are those of the active runs and the admitted jobs.
	claimants []*claimant
	leases    []*lease
	// short says that some work is waiting for memory.
	short bool
	// shares has one for each account that has a claimant, or has had more than its part.
	shares map[string]*share
	// minServed stops an idle account from saving up processor time.
	minServed time.Duration
	// teacherTurns counts the turns since a student last had one.
	teacherTurns int
	// inUse counts the turns that hold each resource, and remoteSlots the workers' cores.
	inUse       [2]int
	remoteSlots int
	// reader is the last turn to have had a core among those that reread.
	reader *Turn
}

func newScheduler(config Config) *scheduler {
	s := &scheduler{
		machine: race.Machine{Cores: config.Workers, Memory: config.Memory, Saves: config.Store != nil}.WithDefaults(),
		slots:   cmp.Or(config.Slots, defaultSlots), remote: config.Remote, shares: map[string]*share{}, tidy: make(chan struct{}, 1),
		oneReader: config.OneReader, now: config.Now,
	}
	if s.now == nil {
		s.now = time.Now
	}
	s.closing, s.close = context.WithCancel(context.Background())
	return s
}

// assign gives each free core, here or on a worker, to whoever comes first. It follows every change, under the lock.
func (s *scheduler) assign() {
	s.handOut(core, s.machine.Cores, s.next)
	// Only as many segments go out as keep the workers busy, so that whose turn it is gets decided here.
	const perSlot = 2
	s.handOut(remoteSlot, perSlot*s.remoteSlots, s.leastServed)
}

func (s *scheduler) handOut(r resource, available int, choose func(ready func(*claimant) bool) *claimant) {
	for s.inUse[r] < available {
		c := choose(func(c *claimant) bool {
			t := s.firstOf(c, r)
			return t != nil && !s.waitsForReader(t)
		})
		if c == nil {
			return
		}
		s.firstOf(c, r).grant()
	}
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
	load, accounts := Load{Cores: s.machine.Cores, Remote: s.remote != nil}, map[*share]bool{}
	if load.Remote {
		load.Cores = s.remoteSlots
	}
	for _, r := range s.active {
		accounts[r.share] = true
		switch status := r.control.Status(); {
		case status.State == race.Running && !status.Awaits:
			load.Running++
		case status.State == race.Queued:
			load.Waiting++
		}
	}
	load.Accounts = len(accounts)
	return load
}
