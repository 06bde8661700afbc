package runs

import (
	"errors"
	"fmt"
	"log/slog"

	"gradlab/internal/account"
	"gradlab/internal/store"
)

// Find returns a run, reading it from the store if need be, or store.ErrNotFound.
func (m *Manager) Find(id string) (*Run, error) {
	if r := m.registry.find(id); r != nil {
		return r, nil
	}
	defer m.registry.lock(id)()
	if r := m.registry.find(id); r != nil {
		return r, nil
	} else if m.store == nil {
		return nil, store.ErrNotFound
	}
	row, err := m.store.Run(id)
	if err != nil {
		return nil, err
	}
	r, err := m.read(row)
	if err != nil {
		return nil, fmt.Errorf("the run cannot be read from the data folder: %s", err.Error()) // a missing part is not a missing run
	}
	m.adopt(r)
	return r, nil
}

func (m *Manager) read(row store.RunRow) (*Run, error) {
	r := m.newRun(row.ID, account.Stored(row.Owner, row.Account), Depth(row.Depth), true)
	r.pace, r.state, r.concluding = row.Pace, State(row.State), row.Finished
	if r.state == Running {
		r.state = Queued
	}
	if row.Failure != "" {
		r.failure = errors.New(row.Failure)
	}
	if row.Finished {
		close(r.finished)
	}
	p, err := m.Packer.Unpack(row.Manifest, m.store.Part)
	if err == nil && m.scheduler.remote != nil && !row.Finished {
		err = r.pack(p)
	}
	if err != nil {
		return nil, err
	}
	r.open(p)
	if err := r.restore(); err != nil {
		r.Record.Close()
		return nil, err
	}
	return r, nil
}

func (m *Manager) resumeInterrupted() {
	ids, err := m.store.Interrupted()
	for _, id := range ids {
		_, failure := m.Find(id)
		err = errors.Join(err, failure)
	}
	if err != nil {
		slog.Error("not every run could be resumed", "error", err)
	} else if ids != nil {
		slog.Info("resuming runs", "count", len(ids))
	}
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
			rows[i].State = string(r.Status().State)
		}
	}
	return rows, err
}

// Delete ends a run and removes all trace of it, even of one that cannot be read.
func (m *Manager) Delete(id string) error {
	defer m.registry.lock(id)()
	r := m.registry.find(id)
	if r != nil {
		r.Discard()
	}
	if m.store == nil || (r != nil && !r.stored) {
		return nil
	}
	return m.store.DeleteRun(id)
}
