package host

import (
	"slices"
	"weak"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
)

// lease is the memory that a run or a job holds. A run has one for as long as it is in memory.
type lease struct {
	student bool
	// working says that it has been admitted, and has room to compute. A run at rest holds only its record.
	working bool
	bytes   int
	// The rest is for a run. Runs share priors and data sets, so those are counted apart.
	run       weak.Pointer[Run]
	prior     *model.Prior
	data      *datasets.Dataset
	dataBytes int
}

func (l *lease) ofRun() bool { return l.prior != nil }

// The parts of the memory. Students cannot take the teacher's quarter, their large work cannot crowd out their small
// work, and runs cannot take the room in which requests are answered.
func (s *scheduler) studentMemory() int      { return s.machine.Memory * 3 / 4 }
func (s *scheduler) largeStudentMemory() int { return s.machine.Memory / 2 }
func (s *scheduler) memoryForJobs() int      { return s.machine.Memory / 12 }

func (s *scheduler) isLarge(l *lease, bytes int) bool {
	if l.ofRun() {
		bytes += l.prior.Bytes()
	}
	return bytes > s.machine.Memory/64
}

// memoryUse adds up leases.
type memoryUse struct {
	all, students, largeStudents, jobs int
	// working counts the leases that are, and largeWorking the students' large ones among them.
	working, largeWorking int
}

// use adds up all leases but one. Of that one it counts only what runs share.
func (s *scheduler) use(except *lease) (u memoryUse) {
	counted := map[any]bool{}
	for _, l := range s.leases {
		bytes := 0
		if l != except {
			bytes = l.bytes
		}
		if l.prior != nil && !counted[l.prior] {
			counted[l.prior], bytes = true, bytes+l.prior.Bytes()
		}
		if l.data != nil && !counted[l.data] {
			counted[l.data], bytes = true, bytes+l.dataBytes
		}
		s.count(&u, l, bytes, l.working && l != except)
	}
	return u
}

func (s *scheduler) count(u *memoryUse, l *lease, bytes int, working bool) {
	large := l.student && s.isLarge(l, l.bytes)
	u.all += bytes
	if !l.ofRun() {
		u.jobs += bytes
	}
	if l.student {
		u.students += bytes
	}
	if large {
		u.largeStudents += bytes
	}
	if working {
		u.working++
	}
	if working && large {
		u.largeWorking++
	}
}

// fits says whether a lease may have this many bytes, beside the use of the others.
func (s *scheduler) fits(others memoryUse, l *lease, bytes, spare int) bool {
	large := l.student && s.isLarge(l, bytes)
	switch {
	case !l.ofRun() && !large && others.jobs+bytes <= s.memoryForJobs():
		return true // even beside a run that was let go alone, and takes more than all
	case others.all+bytes+spare > s.machine.Memory:
		return false
	case !l.student:
		return true
	case others.students+bytes+spare > s.studentMemory():
		return false
	}
	// One large piece of work can always go, or the priors of waiting runs could keep all of them waiting.
	return !large || others.largeWorking == 0 || others.largeStudents+bytes <= s.largeStudentMemory()
}

// grow enlarges a working lease, if there is room now.
func (s *scheduler) grow(l *lease, bytes int) bool {
	spare := 0
	if l.ofRun() {
		spare = s.memoryForJobs()
	}
	if !s.fits(s.use(l), l, bytes, spare) {
		return false
	}
	s.resize(l, bytes)
	return true
}

// resize has the caches and the collector follow any great change.
func (s *scheduler) resize(l *lease, bytes int) {
	if max(bytes-l.bytes, l.bytes-bytes) > s.memoryForJobs()/2 {
		s.askToTidy()
	}
	l.bytes = bytes
}

func (s *scheduler) release(l *lease) {
	s.resize(l, 0)
	s.leases = without(s.leases, l)
}

func (s *scheduler) askToTidy() {
	select {
	case s.tidy <- struct{}{}:
	default: // it has been asked already
	}
}

// forgetCollected drops the leases of runs that have left memory.
func (s *scheduler) forgetCollected() {
	s.leases = slices.DeleteFunc(s.leases, func(l *lease) bool { return l.ofRun() && l.run.Value() == nil })
}

// pinnedBytes is the memory of runs that are at rest, but that a page or a request still holds.
func (s *scheduler) pinnedBytes() (bytes int) {
	for _, l := range s.leases {
		if r := l.run.Value(); r != nil && r.share == nil {
			bytes += l.bytes + l.prior.Bytes()
		}
	}
	return bytes
}
