// Package runs gives a run its life: a few workers take short segments of all chains in turn,
// which is what lets runs pause, step, keep a pace, share the cores and outlive the process.
package runs

import (
	"cmp"
	"context"
	"log/slog"
	"runtime"
	"sync"
	"time"
	"weak"

	"gradlab/internal/access"
	"gradlab/internal/cache"
	"gradlab/internal/datasets"
	"gradlab/internal/draws"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/portable"
	"gradlab/internal/store"
	"gradlab/internal/summary"
)

// Config sets a manager up. Zero values take the defaults.
type Config struct {
	// Store, if set, keeps the runs. Remote, if set, advances their chains.
	Store  *store.Store
	Remote Remote
	// Workers defaults to the number of cores.
	Workers int
	// Slots and Memory bound the runs under way; see admit.
	Slots, Memory int
	// Checkpoints is the least time between a run's checkpoints.
	Checkpoints time.Duration
	// DrawMemory is the bytes of draws that unstored runs keep in memory before they spill to disk, in SpillDir.
	DrawMemory int
	SpillDir   string
}

const (
	defaultSlots      = 32
	defaultMemory     = 2 << 30
	defaultDrawMemory = 512 << 20
	priorMemory       = 256 << 20
	idleMemory        = 64 << 20
)

// Manager owns the runs and the workers.
type Manager struct {
	// Packer is shared with whoever else reads data sets from the store.
	Packer *portable.Packer

	config Config
	priors *cache.Cache[*model.Prior]
	// decomposing bounds the memory of students' decompositions under way.
	decomposing chan struct{}
	budget      *draws.Budget
	references  *cache.Cache[*summary.Reference]
	// refining lets one reference run at a time use a core and memory.
	refining chan struct{}
	// idle keeps the latest runs at rest from being read again at each request.
	idle    *cache.Cache[*Run]
	loading [16]sync.Mutex
	// starting makes one step of checking a quota and using it.
	starting sync.Mutex

	closing context.Context
	close   context.CancelFunc
	working sync.WaitGroup

	// mu guards the rest, and the scheduling state of all runs.
	mu      sync.Mutex
	changed *sync.Cond
	// alarm wakes the workers when a paced segment falls due.
	alarm *time.Timer
	// active has the runs with work to do or to save, in the order of their coming.
	active []*Run
	// known makes sure that a run has one value however long somebody holds it, without keeping it in memory.
	known    map[string]weak.Pointer[Run]
	accounts map[string]*account
	// idleJob waits for a worker that has nothing else to do.
	idleJob func()
	// floor is the fair share that a returning account starts from.
	floor                 time.Duration
	remoteSlots, inFlight int
}

// NewManager starts the workers, and sets the store's interrupted runs going. Close stops them.
func NewManager(config Config) *Manager {
	config.Workers, config.Checkpoints = cmp.Or(config.Workers, runtime.GOMAXPROCS(0)), cmp.Or(config.Checkpoints, time.Second)
	config.Slots, config.Memory = cmp.Or(config.Slots, defaultSlots), cmp.Or(config.Memory, defaultMemory)
	m := &Manager{
		Packer: portable.NewPacker(priorMemory), config: config,
		priors: cache.New[*model.Prior](priorMemory), decomposing: make(chan struct{}, max(2, config.Workers)), idle: cache.New[*Run](idleMemory),
		budget:     draws.NewBudget(cmp.Or(config.DrawMemory, defaultDrawMemory), config.SpillDir),
		references: cache.New[*summary.Reference](idleMemory), refining: make(chan struct{}, 1),
		known: map[string]weak.Pointer[Run]{}, accounts: map[string]*account{},
	}
	m.closing, m.close = context.WithCancel(context.Background())
	m.changed = sync.NewCond(&m.mu)
	m.alarm = time.AfterFunc(time.Hour, m.wake)
	if config.Remote != nil {
		config.Remote.Watch(m.setRemoteSlots)
		m.working.Go(m.dispatch)
	}
	if config.Store != nil {
		m.resumeInterrupted()
	}
	m.working.Go(m.keep)
	for range config.Workers {
		m.working.Go(m.work)
	}
	return m
}

func (m *Manager) wake() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.changed.Broadcast()
}

// Close saves the stored runs as they are, and ends the others.
func (m *Manager) Close() {
	for _, r := range m.inMemory() {
		if !r.stored {
			r.Discard()
		}
	}
	m.close()
	m.wake()
	m.working.Wait()
	m.alarm.Stop()
	for _, r := range m.inMemory() {
		if err := r.save(); err != nil {
			slog.Error("a run will go on from an earlier checkpoint", "error", err)
		}
		r.Record.Close()
	}
}

func (m *Manager) inMemory() (list []*Run) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for id, pointer := range m.known {
		if r := pointer.Value(); r != nil {
			list = append(list, r)
		} else {
			delete(m.known, id)
		}
	}
	return list
}

// Plan checks a spec and builds its model, on data if given and otherwise on the built-in data set that it names.
// Every error is a mistake in the spec.
func (m *Manager) Plan(spec engine.Spec, data *datasets.Dataset) (*engine.Plan, error) {
	return m.PlanFor(access.User{}, spec, data)
}

// PlanFor is Plan for any user. Students take turns at decomposing.
func (m *Manager) PlanFor(user access.User, spec engine.Spec, data *datasets.Dataset) (*engine.Plan, error) {
	if data == nil {
		var err error
		if data, err = datasets.Load(spec.Dataset); err != nil {
			return nil, err
		}
	}
	return engine.NewPlan(spec, data, func(r model.Request) (*model.Prior, error) {
		return m.priors.Get(r.Key(), func() (*model.Prior, error) {
			if !user.Teacher() {
				m.decomposing <- struct{}{}
				defer func() { <-m.decomposing }()
			}
			return model.Decompose(r)
		})
	})
}

// Load is how busy a manager is.
type Load struct {
	Running, Waiting, Accounts int
	// Cores counts those that advance chains. Remote says whether they are workers'.
	Cores  int
	Remote bool
}

// Load returns the load now.
func (m *Manager) Load() Load {
	m.mu.Lock()
	defer m.mu.Unlock()
	load := Load{Accounts: len(m.accounts), Cores: m.config.Workers, Remote: m.config.Remote != nil}
	if load.Remote {
		load.Cores = m.remoteSlots
	}
	for _, r := range m.active {
		switch r.state {
		case Running:
			load.Running++
		case Queued:
			load.Waiting++
		}
	}
	return load
}
