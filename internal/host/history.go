package host

import (
	"fmt"
	"slices"

	"gradlab/internal/account"
	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
)

// Find returns a run, reading it from the store if need be, or store.ErrNotFound. A run whose draws have been found
// damaged is an error from then on, so that no page quietly leaves out what it cannot read.
func (m *Manager) Find(id string) (*Run, error) {
	r, err := m.find(id)
	if err == nil && r.Record.Damage() != nil {
		return nil, unreadable(r.Record.Damage())
	}
	return r, err
}

// unreadable hides the cause's type, since a missing part is not a missing run.
func unreadable(cause error) error {
	return store.Fault{Cause: fmt.Errorf("the run cannot be read from %s: %s", store.Place, cause.Error())}
}

func (m *Manager) find(id string) (*Run, error) {
	if r := m.registry.find(id); r != nil {
		return r, nil
	}
	unlock, err := m.registry.loading.lock(m.scheduler.closing, id)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if r := m.registry.find(id); r != nil {
		return r, nil
	} else if m.store == nil {
		return nil, store.ErrNotFound
	}
	row, err := m.store.Run(id)
	if err != nil {
		return nil, err
	}
	return m.read(row, true)
}

// read brings a run into memory. If it must fit and there is no room, it returns ErrNoRoom.
func (m *Manager) read(row store.RunRow, mustFit bool) (*Run, error) {
	r := m.newRun(row.ID, Options{User: account.Stored(row.Owner, row.Account), Depth: race.Depth(row.Depth)})
	r.starts = row.Starts
	p, err := m.unpack(row.Manifest)
	if err == nil && r.remote && !row.Finished {
		err = r.pack(m.scheduler.closing, p)
	}
	if err != nil {
		return nil, unreadable(err)
	}
	r.open(p)
	if mustFit && !m.makeRoomToOpen(r) {
		return nil, ErrNoRoom
	}
	if err := r.restore(); err != nil {
		r.Record.Close()
		m.scheduler.mu.Lock()
		defer m.scheduler.mu.Unlock()
		m.scheduler.release(r.lease)
		return nil, unreadable(err)
	}
	r.doneAtStart, _ = r.Record.Progress()
	m.adopt(r, statusOf(row.Progress))
	return r, nil
}

// unpack takes only a few plans at a time, since their size is not known before.
func (m *Manager) unpack(manifest store.Manifest) (*plan.Plan, error) {
	m.registry.unpacking <- struct{}{}
	defer func() { <-m.registry.unpacking }()
	return m.Packer.UnpackFrom(manifest, m.store.OpenPart)
}

// makeRoomToOpen leases the memory in which a run is read and its figures are summed up. It does not wait for others'
// work to end, since a page is waiting for it.
func (m *Manager) makeRoomToOpen(r *Run) bool {
	s, bytes := m.scheduler, r.size.Kept+r.size.Saving
	if r.depth == race.RankingOnly || slices.ContainsFunc(r.Record.Posteriors(), engine.Posterior.LearnsTheta) {
		bytes += r.size.Scratch
	}
	take := func(reclaimed bool) bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.leases = append(s.leases, r.lease)
		others := s.use(r.lease)
		alone := reclaimed && others.all-r.lease.prior.Bytes()-r.lease.dataBytes <= s.machine.Memory-s.machine.MemoryOfOneRun()
		if !s.fits(others, r.lease, bytes, 0) && !alone {
			s.release(r.lease)
			return false
		}
		s.resize(r.lease, bytes)
		return true
	}
	if take(false) {
		return true
	}
	m.reclaim(true)
	return take(true)
}

// List returns rows of the store, with the state that each run has now.
func (m *Manager) List(search store.Search) ([]store.RunRow, error) {
	return m.withStates(m.store.Runs(search))
}

// ListSweep is List for the runs of a sweep.
func (m *Manager) ListSweep(sweep string) ([]store.RunRow, error) {
	return m.withStates(m.store.Sweep(sweep))
}

func (m *Manager) withStates(rows []store.RunRow, err error) ([]store.RunRow, error) {
	for i, row := range rows {
		if r := m.registry.find(row.ID); r != nil {
			rows[i].State = string(r.state())
		}
	}
	return rows, err
}

// Delete ends a run and removes all trace of it, even of one that cannot be read.
func (m *Manager) Delete(id string) error {
	unlock, err := m.registry.loading.lock(m.scheduler.closing, id)
	if err != nil {
		return err
	}
	defer unlock()
	r := m.registry.find(id)
	if r != nil {
		r.Discard()
	}
	if m.store == nil || (r != nil && !r.stored) {
		return nil
	}
	return m.store.DeleteRun(id)
}
