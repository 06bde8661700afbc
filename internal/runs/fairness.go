package runs

import (
	"cmp"
	"slices"
	"time"
)

// share is one account's part of the cores. Time is shared equally between accounts, then between an account's runs.
type share struct {
	served time.Duration
	// floor is the share that a returning run of this account starts from.
	floor time.Duration
	runs  int
}

// before orders runs for the cores: the teacher's, then by who has had least.
func before(a, b *Run) bool {
	if a.user.Teacher() != b.user.Teacher() {
		return a.user.Teacher()
	}
	return cmp.Or(cmp.Compare(a.share.served, b.share.served), cmp.Compare(a.served, b.served)) < 0
}

// leastServed returns the ready run that comes first in that order. It first raises that run's time, and its account's,
// to that of the last one chosen. Otherwise a new, paced or paused run would have all the cores until it caught up.
func (s *scheduler) leastServed(ready func(*Run) bool) (best *Run) {
	for _, r := range s.active {
		if (best == nil || before(r, best)) && ready(r) {
			best = r
		}
	}
	if best == nil {
		return nil
	}
	a := best.share
	best.served = max(best.served, a.floor)
	a.floor = best.served
	if !best.user.Teacher() {
		a.served = max(a.served, s.floor)
		s.floor = a.served
	}
	return best
}

// activate adds a run to the active ones if need be, and has the workers look at it.
func (s *scheduler) activate(r *Run) {
	if r.share == nil {
		if s.shares[r.user.Account] == nil {
			s.shares[r.user.Account] = &share{}
		}
		r.share = s.shares[r.user.Account]
		r.share.runs++
		s.active = append(s.active, r)
	}
	r.settle()
	s.admit()
	s.changed.Broadcast()
}

// retire drops an active run that is at rest and saved.
func (s *scheduler) retire(r *Run) {
	r.share.runs--
	if r.share.runs == 0 {
		delete(s.shares, r.user.Account)
	}
	r.share, s.active = nil, slices.DeleteFunc(s.active, func(other *Run) bool { return other == r })
}

// waiting lists the queue: the teacher's runs, then the rest as they came.
func (s *scheduler) waiting() (queue []*Run) {
	for _, teacher := range []bool{true, false} {
		for _, r := range s.active {
			if r.state == Queued && r.user.Teacher() == teacher {
				queue = append(queue, r)
			}
		}
	}
	return queue
}

// admit starts the waiting runs that fit in the memory and the slots. The teacher's compete only with each other,
// and an account's first few need no slot, so that slow runs in every slot keep nobody from starting.
func (s *scheduler) admit() {
	const withoutSlot = 3
	queue := s.waiting()
	if queue == nil || (s.remote != nil && s.remoteSlots == 0) {
		return
	}
	type use struct{ runs, memory int }
	var all, teacher use
	own := map[*share]int{}
	count := func(r *Run) {
		all = use{all.runs + 1, all.memory + r.memory}
		if r.user.Teacher() {
			teacher = use{teacher.runs + 1, teacher.memory + r.memory}
		}
		own[r.share]++
	}
	for _, r := range s.active {
		if r.state == Running {
			count(r)
		}
	}
	for _, r := range queue {
		used := all
		if r.user.Teacher() {
			used = teacher
		}
		hasSlot := used.runs < s.slots || (!r.user.Teacher() && own[r.share] < withoutSlot)
		if used.runs == 0 || (hasSlot && used.memory+r.memory <= s.memory) {
			r.state = Running
			count(r)
		}
	}
}
