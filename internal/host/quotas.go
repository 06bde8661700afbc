package host

import (
	"cmp"
	"slices"
	"sync"

	"gradlab/internal/account"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
)

// quotas holds students to theirs. The teacher has none.
type quotas struct {
	// A caller holds the lock from checking a quota to using it.
	sync.Mutex
	store     *store.Folder
	scheduler *scheduler
}

// mostWaiting bounds the queue of a class.
const mostWaiting = 1000

// charged is the part of a run's size that counts against a quota.
func charged(size race.Size) int { return size.Kept + size.Work }

// accountUse is what an account's runs under way or waiting take.
type accountUse struct {
	runs, memory int
	// priors are counted once, however many runs share one.
	priors map[*model.Prior]bool
}

func (u *accountUse) add(prior *model.Prior, memory int) {
	u.runs, u.memory = u.runs+1, u.memory+memory
	if !u.priors[prior] {
		u.priors[prior], u.memory = true, u.memory+prior.Bytes()
	}
}

func (q *quotas) useOf(user account.User, except Runs) accountUse {
	s, u := q.scheduler, accountUse{priors: map[*model.Prior]bool{}}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.active {
		if slices.Contains(except, r) || r.user.Account != user.Account {
			continue
		}
		if status := r.control.Status(); status.State != race.Paused && status.Activity != race.Finished {
			u.add(r.Record.Model.Prior, charged(r.size))
		}
	}
	return u
}

// checkCount says whether a user may have this many more runs, in place of any that are given. It needs no plan,
// so it can be asked before any prior is decomposed.
func (q *quotas) checkCount(user account.User, more int, replaced Runs) error {
	if user.Teacher() {
		return nil
	}
	count, most := q.useOf(user, replaced).runs+more, user.Quota.Runs
	return cmp.Or(
		account.Check(count, most, "that would be %d of your runs at once, and the quota is %d; wait for some to end, or stop them", count, most),
		account.Check(q.scheduler.load().Waiting+more, mostWaiting, "the class's queue is full, at %d runs; try again in a minute", mostWaiting),
	)
}

// check is checkCount with the plans' memory and disk too. Their parts count once they have been packed.
func (q *quotas) check(user account.User, plans []*plan.Plan, replaced Runs, parts ...store.Part) error {
	if err := q.checkCount(user, len(plans), replaced); err != nil || user.Teacher() {
		return err
	}
	disk, err := q.storedBytes(user, replaced, parts)
	if err != nil {
		return err
	}
	u := q.useOf(user, replaced)
	for _, p := range plans {
		u.add(p.Model.Prior, charged(q.scheduler.machine.SizeOf(p)))
		disk += race.DiskOf(p)
	}
	return cmp.Or(checkMemory(user, u.memory, "lower draws, burn_in or chains, or wait for your other runs to end"), checkDisk(user, disk))
}

// checkAlone holds a plan to the quota as if the user had nothing else.
func (q *quotas) checkAlone(user account.User, p *plan.Plan) error {
	prior := p.Model.Prior.Bytes()
	if memory := prior + charged(q.scheduler.machine.SizeOf(p)); !user.Teacher() && memory > user.Quota.Memory {
		_, advice := q.scheduler.machine.WhatToLower(p, charged, user.Quota.Memory-prior)
		if err := checkMemory(user, memory, advice); err != nil {
			return err
		}
	}
	return checkDisk(user, race.DiskOf(p))
}

// checkResumed says whether a user's paused runs may go on beside the others. One alone always may, having been admitted once.
func (q *quotas) checkResumed(user account.User, paused Runs) error {
	u := q.useOf(user, paused)
	if err := q.checkCount(user, len(paused), paused); err != nil || u.runs+len(paused) == 1 {
		return err
	}
	for _, r := range paused {
		u.add(r.Record.Model.Prior, charged(q.scheduler.machine.SizeOf(r.Record.CurrentPlan())))
	}
	return checkMemory(user, u.memory, "wait for your other runs to end, or pause or stop some")
}

func inMiB(bytes int) int { return (bytes + account.MiB - 1) / account.MiB }

func checkMemory(user account.User, bytes int, advice string) error {
	return account.Check(bytes, user.Quota.Memory, "your runs would need %d MiB of memory or more, and the quota is %d MiB; %s", inMiB(bytes), inMiB(user.Quota.Memory), advice)
}

func checkDisk(user account.User, bytes int) error {
	return account.Check(bytes, user.Quota.Disk, "your runs would take %d MiB of disk or more, and the quota is %d MiB; lower draws or chains, or delete some runs",
		inMiB(bytes), inMiB(user.Quota.Disk))
}

// storedBytes counts the parts of runs that are being replaced, since they stay.
func (q *quotas) storedBytes(user account.User, replaced Runs, parts []store.Part) (int, error) {
	if q.store == nil {
		return 0, nil
	}
	bytes, err := q.store.RunBytes(user.Account, parts...)
	for _, r := range replaced {
		if err == nil && r.stored {
			var row store.RunRow
			row, err = q.store.Run(r.ID)
			bytes -= row.Bytes
		}
	}
	return bytes, err
}
