package host

import (
	"runtime"
	"runtime/debug"
	"time"
)

// reclaim empties the caches if memory is tight, and hands back to the system what is no longer in use.
func (m *Manager) reclaim(tight bool) {
	const negligible = 4 << 20
	if tight {
		m.registry.idle.DropLarger(negligible)
		m.priors.cached.DropLarger(negligible)
		m.references.known.DropLarger(negligible)
		m.Packer.DropLarger(negligible)
	}
	runtime.GC() // a pool is emptied by the second collection
	debug.FreeOSMemory()
	m.scheduler.mu.Lock()
	defer m.scheduler.mu.Unlock()
	m.scheduler.forgetCollected()
}

// tidyOnDemand reclaims memory when work waits for it, or when much has been taken or let go. It does so once more a
// little later, since a request or a page may hold a run for a moment after it has gone.
func (m *Manager) tidyOnDemand() {
	const rest = time.Second
	s := m.scheduler
	var again <-chan time.Time
	for {
		select {
		case <-s.tidy:
			again = time.After(3 * rest)
		case <-again:
		case <-s.closing.Done():
			return
		}
		s.mu.Lock()
		tight := s.short || s.use(nil).all > s.machine.Memory/2
		s.mu.Unlock()
		m.reclaim(tight)
		s.mu.Lock()
		s.admitAfter(tight)
		s.mu.Unlock()
		select {
		case <-time.After(rest):
		case <-s.closing.Done():
		}
	}
}
