// Package host shares a machine, or several, among many users' races: quotas, admission, fair shares of the cores, memory,
// and the store.
//
// It is the race.Policy of each run. Other costly work is a Job, which takes its turns among them.
package host

import (
	"cmp"
	"log/slog"
	"sync"
	"time"

	"gradlab/internal/cache"
	"gradlab/internal/engine/model"
	"gradlab/internal/race"
	"gradlab/internal/record/draws"
	"gradlab/internal/store"
)

// Config sets a manager up. Zero values take the defaults.
type Config struct {
	// Store, if set, keeps the runs. Remote, if set, advances their chains.
	Store  *store.Folder
	Remote Remote
	// Decompose defaults to model.Decompose.
	Decompose func(model.Request) (*model.Prior, error)
	// Workers defaults to the number of cores.
	Workers int
	// Slots bounds the runs under way, and Memory the bytes of all runs and jobs.
	Slots, Memory int
	// CacheMemory is the bytes of priors that are kept for later runs. The other caches are sized by it.
	CacheMemory int
	// OftenEnded says that the program is ended without warning in ordinary use, as a browser's worker is.
	// A start is then no sign that a run has brought it down.
	OftenEnded bool
	// OneReader says that the disk's cache has room for only one sampler's draws. Their analyses then go one after another.
	OneReader bool
	// Checkpoints is the least time between a run's checkpoints.
	Checkpoints time.Duration
	// Now is the clock by which outside entries fall silent. It defaults to time.Now.
	Now func() time.Time
	// DrawMemory is the bytes of draws that unstored runs keep in memory before they spill to disk, in SpillDir.
	DrawMemory int
	SpillDir   string
}

const (
	defaultSlots       = 32
	defaultCacheMemory = 256 << 20
)

// Manager starts, finds and deletes runs. Each of its parts has one job, and its own lock.
type Manager struct {
	// Packer is shared with whoever else reads data sets from the store.
	Packer *store.Packer

	store      *store.Folder
	budget     *draws.Budget
	decompose  func(model.Request) (*model.Prior, error)
	priors     *priors
	quotas     *quotas
	scheduler  *scheduler
	registry   *registry
	references *references
	// saver is the goroutine that makes checkpoints.
	saver sync.WaitGroup
}

// NewManager sets the store's interrupted runs going. Close stops them.
func NewManager(config Config) *Manager {
	s := newScheduler(config)
	priorMemory := cmp.Or(config.CacheMemory, defaultCacheMemory)
	idleMemory := priorMemory / 4
	m := &Manager{
		Packer: store.NewPacker(priorMemory), store: config.Store,
		budget:    draws.NewBudget(cmp.Or(config.DrawMemory, race.DrawMemory), config.SpillDir),
		decompose: config.Decompose, priors: &priors{cached: cache.New[*model.Prior](priorMemory)},
		quotas:    &quotas{store: config.Store, scheduler: s},
		scheduler: s, registry: newRegistry(idleMemory), references: newReferences(s, idleMemory),
	}
	if s.remote != nil {
		s.remote.Watch(s.setRemoteSlots)
	}
	if m.store != nil {
		m.resumeInterrupted(!config.OftenEnded)
	}
	m.saver.Go(func() { m.saveRegularly(cmp.Or(config.Checkpoints, time.Second)) })
	go m.tidyOnDemand()
	return m
}

// Close saves the stored runs as they are, and ends the others.
func (m *Manager) Close() {
	for _, r := range m.registry.inMemory() {
		if !r.stored {
			r.Discard()
		}
	}
	m.scheduler.close()
	m.saver.Wait()
	// It does not wait long for a segment in a stretch that has no yield. Nothing comes of that segment.
	deadline := time.Now().Add(250 * time.Millisecond)
	for _, r := range m.registry.inMemory() {
		r.control.StandStill(time.Until(deadline))
		if err := r.save(); err != nil {
			slog.Error("a run will go on from an earlier checkpoint", "error", err)
		}
		r.Record.Close()
	}
}

// Load returns how busy the manager is now.
func (m *Manager) Load() Load { return m.scheduler.load() }
