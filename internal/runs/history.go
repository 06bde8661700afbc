package runs

import (
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"

	"gradlab/internal/access"
	"gradlab/internal/draws"
	"gradlab/internal/portable"
	"gradlab/internal/store"
	"gradlab/internal/summary"
)

func (m *Manager) held(id string) *Run {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.known[id].Value()
}

// Find returns a run, reading it from the store if need be, or store.ErrNotFound.
func (m *Manager) Find(id string) (*Run, error) {
	if r := m.held(id); r != nil {
		return r, nil
	}
	defer m.lockRun(id)()
	if r := m.held(id); r != nil {
		return r, nil
	} else if m.config.Store == nil {
		return nil, store.ErrNotFound
	}
	row, err := m.config.Store.Run(id)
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

// lockRun keeps a run from being read twice, or while it is deleted.
func (m *Manager) lockRun(id string) (unlock func()) {
	lock := &m.loading[crc32.ChecksumIEEE([]byte(id))%uint32(len(m.loading))]
	lock.Lock()
	return lock.Unlock
}

func (m *Manager) read(row store.Run) (*Run, error) {
	r := m.newRun(row.ID, access.Stored(row.Owner, row.Account), Analysis(row.Analysis), true)
	if r.pace, r.state = row.Pace, State(row.State); r.state == Running {
		r.state = Queued
	}
	if row.Failure != "" {
		r.failure = errors.New(row.Failure)
	}
	if r.concluding = row.Finished; row.Finished {
		close(r.finished)
	}

	plan, err := m.Packer.Unpack(row.Manifest, m.config.Store.Part)
	if err == nil && m.config.Remote != nil && !row.Finished {
		r.manifest, r.parts, err = m.Packer.Pack(plan)
	}
	if err != nil {
		return nil, err
	}
	file := draws.Lasting(m.config.Store.DrawsPath(row.ID))
	r.Record = summary.NewRun(plan, file)
	encoded, err := m.config.Store.Checkpoint(row.ID)
	if err != nil || encoded == nil {
		return r, err
	}
	checkpoint, err := portable.Decode[summary.Checkpoint](encoded)
	if err == nil {
		err = r.Record.Restore(checkpoint)
	}
	if err != nil {
		file.Close()
	}
	return r, err
}

func (m *Manager) resumeInterrupted() {
	ids, err := m.config.Store.Interrupted()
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
func (m *Manager) List(search store.Search) ([]store.Run, error) {
	return m.withStates(m.config.Store.Runs(search))
}

// ListSweep is List for the runs of a sweep.
func (m *Manager) ListSweep(sweep string) ([]store.Run, error) {
	return m.withStates(m.config.Store.Sweep(sweep))
}

func (m *Manager) withStates(rows []store.Run, err error) ([]store.Run, error) {
	for i, row := range rows {
		if r := m.held(row.ID); r != nil {
			rows[i].State = string(r.Status().State)
		}
	}
	return rows, err
}

// Delete ends a run and removes all trace of it, even of one that cannot be read.
func (m *Manager) Delete(id string) error {
	defer m.lockRun(id)()
	r := m.held(id)
	if r != nil {
		r.Discard()
	}
	if m.config.Store == nil || (r != nil && !r.stored) {
		return nil
	}
	return m.config.Store.DeleteRun(id)
}
