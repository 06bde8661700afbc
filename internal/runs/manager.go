// Package runs sizes, admits and schedules all costly work, and saves runs.
//
// The cores take short segments of all chains in turn. That is what lets runs pause, step, keep a pace, share the
// cores, move to other machines and survive a restart. Other work is a Job, which takes its turns among them.
package runs

import (
	"cmp"
	"log/slog"
	"runtime"
	"time"

	"gradlab/internal/record/draws"
	"gradlab/internal/store"
)

// Config sets a manager up. Zero values take the defaults.
type Config struct {
	// Store, if set, keeps the runs. Remote, if set, advances their chains.
	Store  store.Store
	Remote Remote
	// Decompose defaults to model.Decompose.
	Decompose Decompose
	// Workers defaults to the number of cores.
	Workers int
	// Slots bounds the runs under way, and Memory the bytes of all runs and jobs.
	Slots, Memory int
	// Checkpoints is the least time between a run's checkpoints.
	Checkpoints time.Duration
	// DrawMemory is the bytes of draws that unstored runs keep in memory before they spill to disk, in SpillDir.
	DrawMemory int
	SpillDir   string
}

// DefaultMemory leaves room within 4 GiB for the caches and the collector.
const DefaultMemory = 3 * gib

const (
	defaultSlots      = 32
	defaultDrawMemory = 512 << 20
	priorMemory       = 256 << 20
	idleMemory        = 64 << 20
)

// Manager starts, finds and deletes runs. Each of its parts has one job, and its own lock.
type Manager struct {
	// Packer is shared with whoever else reads data sets from the store.
	Packer *store.Packer

	store      store.Store
	budget     *draws.Budget
	builder    *builder
	quotas     *quotas
	scheduler  *scheduler
	registry   *registry
	references *references
}

// NewManager sets the store's interrupted runs going. Close stops them.
func NewManager(config Config) *Manager {
	config.Workers, config.Checkpoints = cmp.Or(config.Workers, runtime.GOMAXPROCS(0)), cmp.Or(config.Checkpoints, time.Second)
	config.Slots, config.Memory = cmp.Or(config.Slots, defaultSlots), cmp.Or(config.Memory, DefaultMemory)
	s := newScheduler(config)
	m := &Manager{
		Packer: store.NewPacker(priorMemory), store: config.Store,
		budget:    draws.NewBudget(cmp.Or(config.DrawMemory, defaultDrawMemory), config.SpillDir),
		quotas:    &quotas{store: config.Store, scheduler: s},
		scheduler: s, registry: newRegistry(), references: newReferences(s),
	}
	m.builder = newBuilder(m, config)
	if s.remote != nil {
		s.remote.Watch(s.setRemoteSlots)
	}
	if m.store != nil {
		m.resumeInterrupted()
	}
	s.saving.Go(func() { m.saveRegularly(config.Checkpoints) })
	s.working.Go(m.tidyOnDemand)
	return m
}

// Close saves the stored runs as they are, and ends the others.
func (m *Manager) Close() {
	for _, r := range m.registry.inMemory() {
		if !r.stored {
			r.Discard()
		}
	}
	m.scheduler.stop()
	for _, r := range m.registry.inMemory() {
		if err := r.save(); err != nil {
			slog.Error("a run will go on from an earlier checkpoint", "error", err)
		}
		r.Record.Close()
	}
}

// Load returns how busy the manager is now.
func (m *Manager) Load() Load { return m.scheduler.load() }
