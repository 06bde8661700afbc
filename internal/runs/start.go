package runs

import (
	"context"
	"crypto/rand"
	"strings"
	"time"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/record"
	"gradlab/internal/store"
)

// Options say how a run is carried out, and for whom.
type Options struct {
	Depth Depth
	User  account.User
	// Unstored keeps a run out of the store. It lasts until it is discarded.
	Unstored bool
	// Sweep lists runs that start together as one entry.
	Sweep bool
}

// Depth says how much of the final analysis a run gets.
type Depth int

// The depths. Their values are stored. RankingOnly compares the chains at their slowest components alone.
const (
	FullAnalysis Depth = 0
	RankingOnly  Depth = 1
	NoAnalysis   Depth = 2
)

// Start builds a draft and queues it. Once it returns, a stored run survives a crash.
func (m *Manager) Start(draft *plan.Draft, options Options) (*Run, error) {
	list, err := m.StartAll([]*plan.Draft{draft}, options)
	if err != nil {
		return nil, err
	}
	return list[0], nil
}

// StartAll queues a run of every draft, or of none. Each step is costlier than the last, and is taken only if what is
// known by then allows the runs.
func (m *Manager) StartAll(drafts []*plan.Draft, options Options) ([]*Run, error) {
	if err := m.quotas.checkCount(options.User, len(drafts), nil); err != nil {
		return nil, err
	}
	var plans []*plan.Plan
	for _, draft := range drafts {
		p, err := m.builder.build(options.User, draft)
		if err != nil {
			return nil, err
		}
		plans = append(plans, p)
	}
	if err := m.quotas.check(options.User, plans, nil); err != nil {
		return nil, err
	}
	var list []*Run
	for _, p := range plans {
		r := m.newRun(strings.ToLower(rand.Text()[:16]), options.User, options.Depth, m.store != nil && !options.Unstored)
		r.Token, r.pace = rand.Text(), p.Spec.Pace
		if r.stored || m.scheduler.remote != nil {
			if err := r.pack(p); err != nil {
				return nil, err
			}
		}
		list = append(list, r)
	}
	if err := m.enqueue(list, plans, options); err != nil {
		return nil, err
	}
	return list, nil
}

// enqueue checks the quota again, since others may have used it while the plans were packed.
func (m *Manager) enqueue(list []*Run, plans []*plan.Plan, options Options) error {
	m.quotas.Lock()
	defer m.quotas.Unlock()
	if err := m.quotas.check(options.User, plans, nil); err != nil {
		return err
	}
	var rows []store.RunRow
	var parts []store.Part
	for i, r := range list {
		if r.stored {
			row := r.row(plans[i])
			if options.Sweep {
				row.Sweep = list[0].ID
			}
			rows, parts = append(rows, row), append(parts, r.parts...)
		}
	}
	if rows != nil {
		if err := m.store.AddRuns(rows, parts); err != nil {
			return err
		}
	}
	for i, r := range list {
		r.open(plans[i])
		m.adopt(r)
	}
	return nil
}

func (m *Manager) newRun(id string, user account.User, depth Depth, stored bool) *Run {
	return &Run{ID: id, user: user, depth: depth, stored: stored, manager: m, scheduler: m.scheduler, state: Queued, finished: make(chan struct{})}
}

// pack readies a run's plan for the store and for workers.
func (r *Run) pack(p *plan.Plan) (err error) {
	r.manifest, r.parts, err = r.manager.Packer.Pack(p)
	return err
}

// open gives a run an empty record.
func (r *Run) open(p *plan.Plan) {
	file := r.manager.budget.Temporary()
	if r.stored {
		file = r.manager.store.Draws(r.ID)
	}
	r.Record = record.New(p, file)
	r.Analysis = analysis.New(r.Record)
}

func (r *Run) row(p *plan.Plan) store.RunRow {
	var labels []string
	for _, e := range p.Entries {
		labels = append(labels, e.Label)
	}
	return store.RunRow{
		ID: r.ID, Owner: r.user.ID, Account: r.user.Account, TokenHash: account.Hash(r.Token), Created: time.Now().Unix(),
		Title: p.Data.Title(), Labels: strings.Join(labels, ", "), Chains: p.Chains, Manifest: r.manifest,
		Depth: int(r.depth), Bytes: diskOf(p), Progress: r.progress(),
	}
}

// adopt registers a new or newly read run, and schedules it unless it has finished.
func (m *Manager) adopt(r *Run) {
	s := m.scheduler
	r.memory, r.saved = memoryOf(r.Record.Plan), r.mark()
	r.stages = make([]stage, len(r.Record.ChainSets))
	r.moving, r.halt = context.WithCancel(s.closing)
	s.mu.Lock()
	defer s.mu.Unlock()
	m.registry.add(r)
	if r.isFinished() {
		r.halt()
		m.registry.idle.Put(r.ID, r)
		return
	}
	s.activate(r)
}
