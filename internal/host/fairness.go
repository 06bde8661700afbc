package host

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"gradlab/internal/account"
)

// share is one account's part of the cores. Time is shared equally between accounts, then between an account's claimants.
type share struct {
	served time.Duration
	// minServed stops an idle claimant of this account from saving up processor time.
	minServed time.Duration
	claimants int
}

// claimant is a run or a job, as it competes for the cores.
type claimant struct {
	user account.User
	// isRun is false for a job.
	isRun bool
	// background work has only the cores that nobody else wants.
	background bool
	// share is its account's, and nil unless it has joined.
	share  *share
	served time.Duration
	// discounted is how much more of its time is charged at a discount.
	discounted time.Duration
	// waiting has its turns that wait for each resource.
	waiting [2][]*Turn
}

// Somebody is waiting for a job's answer, so its first second counts for a quarter.
const (
	discountedTime = time.Second
	discount       = 4
)

func (c *claimant) charge(took time.Duration) {
	cheap := min(took, c.discounted)
	c.discounted -= cheap
	took -= cheap - cheap/discount
	c.served += took
	if !c.background {
		c.share.served += took
	}
}

func (c *claimant) precedence() int {
	switch {
	case c.background:
		return 2
	case c.user.Teacher():
		return 0
	}
	return 1
}

// before orders claimants for the cores: the teacher's, then by who has had least.
func before(a, b *claimant) bool {
	return cmp.Or(a.precedence()-b.precedence(), cmp.Compare(a.share.served, b.share.served), cmp.Compare(a.served, b.served)) < 0
}

// next returns the ready claimant whose turn it is. While the teacher keeps the cores busy, one turn in eight goes to a
// student's job, so that uploads and downloads do not stand still.
func (s *scheduler) next(ready func(*claimant) bool) (c *claimant) {
	const teacherTurnsInRow = 7
	if s.teacherTurns >= teacherTurnsInRow {
		c = s.leastServed(func(c *claimant) bool { return !c.isRun && !c.user.Teacher() && ready(c) })
	}
	if c == nil {
		c = s.leastServed(ready)
	}
	if c != nil && c.user.Teacher() {
		s.teacherTurns++
	} else if c != nil {
		s.teacherTurns = 0
	}
	return c
}

// leastServed returns the ready claimant that comes first in that order. It first raises its time, and its account's,
// to that of the last one chosen. Otherwise a new, paced or paused run would have all the cores until it caught up.
func (s *scheduler) leastServed(ready func(*claimant) bool) (best *claimant) {
	for _, c := range s.claimants {
		if (best == nil || before(c, best)) && ready(c) {
			best = c
		}
	}
	if best == nil || best.background {
		return best
	}
	s.catchUp(best)
	best.share.minServed = best.served
	if !best.user.Teacher() {
		s.minServed = best.share.served
	}
	return best
}

func (s *scheduler) catchUp(c *claimant) {
	c.served = max(c.served, c.share.minServed)
	if !c.user.Teacher() {
		c.share.served = max(c.share.served, s.minServed)
	}
}

func (s *scheduler) join(c *claimant) {
	if s.shares[c.user.Account] == nil {
		s.shares[c.user.Account] = &share{}
	}
	c.share = s.shares[c.user.Account]
	c.share.claimants++
	s.claimants = append(s.claimants, c)
}

func (s *scheduler) leave(c *claimant) {
	c.share.claimants--
	c.share, s.claimants = nil, without(s.claimants, c)
}

// forgetShares keeps an idle account's while it is ahead of others who compete, or a stream of jobs would never pay.
func (s *scheduler) forgetShares() {
	maps.DeleteFunc(s.shares, func(_ string, a *share) bool {
		return a.claimants == 0 && (a.served <= s.minServed || len(s.claimants) == 0)
	})
}

func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(list, func(other T) bool { return other == item })
}
