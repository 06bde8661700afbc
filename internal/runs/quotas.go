package runs

import (
	"cmp"
	"sync"

	"gradlab/internal/account"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/store"
)

// quotas holds students to theirs. The teacher has none.
type quotas struct {
	// A caller holds the lock from checking a quota to using it.
	sync.Mutex
	store     store.Store
	scheduler *scheduler
}

// mostWaiting bounds the queue of a class.
const mostWaiting = 1000

// use is what an account's runs under way or waiting take.
type use struct {
	runs, memory int
	// priors are counted once, however many runs share one.
	priors map[*model.Prior]bool
}

func (u *use) add(prior *model.Prior, memory int) {
	u.runs, u.memory = u.runs+1, u.memory+memory
	if !u.priors[prior] {
		u.priors[prior], u.memory = true, u.memory+prior.Bytes()
	}
}

func (q *quotas) useOf(user account.User, except *Run) use {
	s, u := q.scheduler, use{priors: map[*model.Prior]bool{}}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.active {
		if r != except && r.user.Account == user.Account && r.state != Paused && !r.isFinished() {
			u.add(r.Record.Model.Prior, r.memory)
		}
	}
	return u
}

// checkCount says whether a user may have this many more runs, in place of one if it is given. It needs no plan,
// so it can be asked before any prior is decomposed.
func (q *quotas) checkCount(user account.User, more int, replaced *Run) error {
	if user.Teacher() {
		return nil
	}
	count, most := q.useOf(user, replaced).runs+more, user.Quota.Runs
	return cmp.Or(
		account.Check(count, most, "that would be %d of your runs at once, and the quota is %d; wait for some to end, or stop them", count, most),
		account.Check(q.scheduler.load().Waiting+more, mostWaiting, "the class's queue is full, at %d runs; try again in a minute", mostWaiting),
	)
}

// check is checkCount with the plans' memory and disk too.
func (q *quotas) check(user account.User, plans []*plan.Plan, replaced *Run) error {
	if err := q.checkCount(user, len(plans), replaced); err != nil || user.Teacher() {
		return err
	}
	disk, err := q.storedBytes(user, replaced)
	if err != nil {
		return err
	}
	u, limit := q.useOf(user, replaced), user.Quota
	for _, p := range plans {
		u.add(p.Model.Prior, memoryOf(p))
		disk += diskOf(p)
	}
	return cmp.Or(
		account.Check(u.memory, limit.Memory, "your runs would need %d MiB of memory, and the quota is %d MiB; lower draws, burn_in or chains, or wait for your other runs to end",
			u.memory/account.MiB, limit.Memory/account.MiB),
		account.Check(disk, limit.Disk, "your runs would take %d MiB of disk, and the quota is %d MiB; lower draws or chains, or delete some runs",
			disk/account.MiB, limit.Disk/account.MiB),
	)
}

func (q *quotas) storedBytes(user account.User, except *Run) (int, error) {
	switch {
	case q.store == nil:
		return 0, nil
	case except == nil:
		return q.store.RunBytes(user.Account, "")
	}
	return q.store.RunBytes(user.Account, except.ID)
}

// memoryOf is what a run holds while it is under way, apart from the prior, which runs share.
func memoryOf(p *plan.Plan) int {
	const perChain, perComponent = 700 << 10, 16 * 8
	memory, _ := p.Size()
	for _, e := range p.Entries {
		memory += p.Chains*(perChain+2*32*8*e.Width()) + 128*8*e.Width() + perComponent*p.Model.N()
	}
	return memory
}

func diskOf(p *plan.Plan) int {
	const perChain = 2 << 20 // thinned burn-in and traces, roughly
	_, bytes := p.Size()
	return bytes + perChain*p.Chains*len(p.Entries)
}
