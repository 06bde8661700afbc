package host

import (
	"slices"

	"gradlab/internal/race"
)

// changed has the scheduler look at a run whose status has changed.
func (r *Run) changed() {
	s := r.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if r.share == nil {
		s.join(&r.claimant)
		s.active, r.silentSince = append(s.active, r), nil
	}
	switch status := r.control.Status(); {
	case status.Activity == race.Finished:
		r.retireIfSaved() // a paused run is left a moment, since another step may follow
	case status.Awaits:
		r.rest()
	case status.State == race.Stopped && !r.lease.working:
		// A run that is stopped while it waits needs no room for all that it was to do.
		if size := r.race.StoppedSize(); size.Total() < r.size.Total() {
			r.size = size
		}
	}
	s.admit()
}

// retire drops an active run that is at rest and saved, and frees what it needed only for computing.
func (s *scheduler) retire(r *Run) {
	s.leave(&r.claimant)
	s.active = without(s.active, r)
	r.rest()
	if r.control.Status().Discarded {
		s.release(r.lease)
	} else if r.stored {
		r.manager.registry.idle.Put(r.ID, r)
	}
	s.admit()
}

// rest frees what a run needs only for computing. It is called with the scheduler's lock.
func (r *Run) rest() {
	r.control.Rest()
	r.lease.working = false
	r.scheduler.resize(r.lease, r.race.RestingBytes())
}

// placeOf counts from 1 in the queue: the teacher's runs, then the rest as they came.
func (s *scheduler) placeOf(r *Run) int {
	place, earlier := 1, true
	for _, other := range s.active {
		earlier = earlier && other != r
		ahead := other.precedence() < r.precedence() || (other.precedence() == r.precedence() && earlier)
		if ahead && other.state() == race.Queued {
			place++
		}
	}
	return place
}

// admission is one pass over the work that waits.
type admission struct {
	*scheduler
	used memoryUse
	// reclaimed says that the caches have just been emptied, so that waiting will free nothing more.
	reclaimed bool
	// teacherWaits keeps students' large work from taking the memory as it comes free.
	teacherWaits bool
	// running counts the runs under way: all, the teacher's and each account's.
	running, teacherRunning int
	own                     map[*share]int
}

// admit starts the jobs and runs for which there is room, and then assigns the cores.
func (s *scheduler) admit() { s.admitAfter(false) }

func (s *scheduler) admitAfter(reclaimed bool) {
	defer s.assign()
	s.short = false
	if !slices.ContainsFunc(s.active, (*Run).waits) && !slices.ContainsFunc(s.jobs, (*Job).waits) {
		return
	}
	a := &admission{scheduler: s, used: s.use(nil), reclaimed: reclaimed, own: map[*share]int{}}
	for _, r := range s.active {
		if status := r.control.Status(); status.State == race.Running && !status.Awaits {
			a.countRunning(r)
		}
	}
	for _, teacher := range []bool{true, false} {
		for _, j := range s.jobs {
			if j.waits() && !j.background && j.user.Teacher() == teacher {
				a.considerJob(j)
			}
		}
		for _, r := range s.active {
			if r.waits() && r.user.Teacher() == teacher {
				a.considerRun(r)
			}
		}
		a.teacherWaits = s.short
	}
	a.considerBackground()
	if s.short {
		s.askToTidy()
	}
}

func (j *Job) waits() bool { return !j.lease.working }

func (r *Run) waits() bool { return r.heldBack == nil && r.control.Status().NeedsRoom() }

func (a *admission) countRunning(r *Run) {
	a.running++
	a.own[r.share]++
	if r.user.Teacher() {
		a.teacherRunning++
	}
}

// hasSlot lets the teacher's runs compete only with each other. An account's first few need no slot, so that slow runs in
// every slot keep nobody from starting.
func (a *admission) hasSlot(r *Run) bool {
	const withoutSlot = 3
	switch {
	case r.lacksWorkers():
		return false
	case r.user.Teacher():
		return a.teacherRunning < a.slots
	}
	return a.running < a.slots || a.own[r.share] < withoutSlot
}

func (a *admission) considerRun(r *Run) {
	state := r.state()
	r.shortOfMemory = false
	if state == race.Queued && !a.hasSlot(r) {
		return
	}
	if !r.lease.working {
		others := a.used
		a.count(&others, r.lease, -r.lease.bytes, false)
		// Work that is alone goes even if it does not fit, unless closing a page would make room.
		alone := a.reclaimed && a.used.working == 0 && a.pinnedBytes() <= a.machine.Memory-a.machine.MemoryOfOneRun()
		spare := a.memoryForJobs()
		if state.Ended() {
			spare = 0 // it will soon give all its memory up
		}
		if !a.hasRoom(others, r.lease, r.size.Total(), spare) && !alone {
			r.shortOfMemory, a.short = true, true
			return
		}
		a.used = others
		a.begin(r.lease, r.size.Total())
	}
	if state == race.Queued {
		a.countRunning(r)
	}
	r.control.Admit(state)
}

func (a *admission) considerJob(j *Job) {
	// One account cannot fill the room for large work with requests that it is slow to read.
	if j.lease.student && a.isLarge(&j.lease, j.lease.bytes) && slices.ContainsFunc(a.jobs, func(other *Job) bool {
		return other.user.Account == j.user.Account && other.lease.working && a.isLarge(&other.lease, other.lease.bytes)
	}) {
		return
	}
	if alone := a.reclaimed && a.used.working == 0; !a.hasRoom(a.used, &j.lease, j.lease.bytes, 0) && !alone {
		a.short = true
		return
	}
	a.startJob(j)
}

// considerBackground makes background work give way whenever other work waits for memory.
func (a *admission) considerBackground() {
	for _, j := range a.jobs {
		switch {
		case !j.background:
		case a.short && !j.waits():
			j.cancel()
		case !a.short && j.waits() && a.hasRoom(a.used, &j.lease, j.lease.bytes, a.memoryForJobs()):
			a.startJob(j)
		}
	}
}

func (a *admission) hasRoom(others memoryUse, l *lease, bytes, spare int) bool {
	givesWay := a.teacherWaits && a.isLarge(l, bytes)
	return !givesWay && a.fits(others, l, bytes, spare)
}

func (a *admission) startJob(j *Job) {
	bytes := j.lease.bytes
	j.lease.bytes, a.leases = 0, append(a.leases, &j.lease)
	a.begin(&j.lease, bytes)
	a.join(&j.claimant)
	close(j.admitted)
}

func (a *admission) begin(l *lease, bytes int) {
	l.working = true
	a.resize(l, bytes)
	a.count(&a.used, l, bytes, true)
}
