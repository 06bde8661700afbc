// Package runs gives a run its life: a few workers take short segments of all chains in turn,
// which is what lets runs pause, step, keep a pace and share the cores.
package runs

import (
	"crypto/rand"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"gradlab/internal/datasets"
	"gradlab/internal/draws"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/summary"
)

// Config sizes a manager. Zero values take the defaults.
type Config struct {
	// Workers defaults to the number of cores.
	Workers int
	// DrawMemory is the bytes of draws kept in memory before they spill to disk, in SpillDir.
	DrawMemory int
	SpillDir   string
}

const (
	defaultDrawMemory = 512 << 20
	priorMemory       = 256 << 20
	// maxEnded is how many ended runs are kept; the oldest go first.
	maxEnded = 64
)

// Manager owns the runs and the workers.
type Manager struct {
	// Library has the data sets that a spec may name.
	Library datasets.Library

	workers int
	priors  *model.Cache
	budget  *draws.Budget
	working sync.WaitGroup

	// mu guards the manager and the scheduling state of all its runs.
	mu      sync.Mutex
	changed *sync.Cond
	// alarm wakes the workers when a paced segment falls due.
	alarm  *time.Timer
	runs   []*Run
	closed bool
}

// NewManager starts the workers. Close stops them.
func NewManager(config Config) *Manager {
	if config.Workers == 0 {
		config.Workers = runtime.GOMAXPROCS(0)
	}
	if config.DrawMemory == 0 {
		config.DrawMemory = defaultDrawMemory
	}
	m := &Manager{workers: config.Workers, priors: model.NewCache(priorMemory), budget: draws.NewBudget(config.DrawMemory, config.SpillDir)}
	m.changed = sync.NewCond(&m.mu)
	m.alarm = time.AfterFunc(time.Hour, func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.changed.Broadcast()
	})
	for range config.Workers {
		m.working.Go(m.work)
	}
	return m
}

// Close ends every run and frees its draws.
func (m *Manager) Close() {
	for _, r := range m.List() {
		r.Delete()
	}
	m.mu.Lock()
	m.closed = true
	m.changed.Broadcast()
	m.mu.Unlock()
	m.working.Wait()
	m.alarm.Stop()
}

// Plan checks a spec and builds its model, on data if given and otherwise on the data set that it names.
// Every error is a mistake in the spec.
func (m *Manager) Plan(spec engine.Spec, data *datasets.Dataset) (*engine.Plan, error) {
	if data == nil {
		var err error
		if data, err = m.Library.Load(spec.Dataset); err != nil {
			return nil, err
		}
	}
	return engine.NewPlan(spec, data, m.priors.Decompose)
}

// Options say how a run is carried out.
type Options struct {
	Analysis Analysis
}

// Analysis says how much of the final pass a run gets.
type Analysis int

// The choices. RankingOnly leaves out R-hat and the other diagnostics across chains.
const (
	FullAnalysis Analysis = iota
	RankingOnly
	NoAnalysis
)

// Start queues a run.
func (m *Manager) Start(plan *engine.Plan, options Options) *Run {
	r := &Run{
		ID: strings.ToLower(rand.Text()[:12]), Token: rand.Text(), Created: time.Now(), options: options,
		Record: summary.NewRun(plan, m.budget), manager: m, state: Queued, pace: plan.Spec.Pace, finished: make(chan struct{}),
	}
	r.groups = formGroups(r.Record, m.workers)

	m.mu.Lock()
	// A newcomer starts level with the run that has had least, so that it neither waits nor takes over.
	if active := slices.DeleteFunc(slices.Clone(m.runs), func(other *Run) bool { return other.state != Running }); len(active) > 0 {
		r.served = slices.MinFunc(active, byServed).served
	}
	m.runs = append(m.runs, r)
	ended := slices.DeleteFunc(slices.Clone(m.runs), func(other *Run) bool { return !other.state.Ended() })
	m.changed.Broadcast()
	m.mu.Unlock()

	for _, old := range ended[:max(0, len(ended)-maxEnded)] {
		old.Delete()
	}
	return r
}

// Find returns the run with an id, or nil.
func (m *Manager) Find(id string) *Run {
	m.mu.Lock()
	defer m.mu.Unlock()
	if i := slices.IndexFunc(m.runs, func(r *Run) bool { return r.ID == id }); i >= 0 {
		return m.runs[i]
	}
	return nil
}

// List returns the runs, newest first.
func (m *Manager) List() []*Run {
	m.mu.Lock()
	defer m.mu.Unlock()
	list := slices.Clone(m.runs)
	slices.Reverse(list)
	return list
}
