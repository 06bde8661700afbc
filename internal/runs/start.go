package runs

import (
	"cmp"
	"context"
	"crypto/rand"
	"strings"
	"time"
	"weak"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/engine"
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
	// Local keeps its chains off the workers, since a page is waiting for each change.
	Local bool
	// PassingPrior keeps a new prior out of the cache, which a slider would fill.
	PassingPrior bool
	// Paused has it make one iteration, and then wait.
	Paused bool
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

// Start builds a draft and queues it. Once it returns, a stored run survives a crash. Until then the context can cancel
// it, and nothing is left.
func (m *Manager) Start(ctx context.Context, draft *plan.Draft, options Options) (*Run, error) {
	list, err := m.StartAll(ctx, []*plan.Draft{draft}, options)
	if err != nil {
		return nil, err
	}
	return list[0], nil
}

// StartAll queues a run of every draft, or of none. Each step is costlier than the last, and is taken only if what is
// known by then allows the runs.
func (m *Manager) StartAll(ctx context.Context, drafts []*plan.Draft, options Options) ([]*Run, error) {
	plans, err := m.planAll(ctx, drafts, options)
	if err != nil {
		return nil, err
	}
	var list []*Run
	var parts []store.Part
	for _, p := range plans {
		r := m.newRun(strings.ToLower(rand.Text()[:16]), options.User, options.Depth, m.store != nil && !options.Unstored)
		r.Token, r.pace, r.local = rand.Text(), p.Spec.Pace, options.Local
		if options.Paused {
			r.state = Paused
		}
		if r.stored || r.isRemote() {
			if err := r.pack(ctx, p); err != nil {
				return nil, err
			}
		}
		if r.stored {
			parts = append(parts, r.parts...)
		}
		list = append(list, r)
	}
	if parts != nil {
		if err := m.quotas.check(options.User, plans, nil, parts...); err != nil {
			return nil, err
		}
		release, err := m.store.AddParts(ctx, parts)
		if err != nil {
			return nil, err
		}
		defer release()
	}
	if err := cmp.Or(ctx.Err(), m.scheduler.closing.Err()); err != nil {
		return nil, err
	}
	if err := m.enqueue(list, plans, parts, options); err != nil {
		return nil, err
	}
	for i := 0; i < len(list) && options.Paused; i++ {
		list[i].apply(list[i].addStep)
	}
	return list, nil
}

// CheckSize refuses drafts that could not run whatever their priors turned out to be. It is quick.
func (m *Manager) CheckSize(user account.User, drafts ...*plan.Draft) error {
	sketches, err := m.builder.size(user, drafts)
	if err != nil {
		return err
	}
	return m.quotas.check(user, sketches, nil)
}

func (m *Manager) planAll(ctx context.Context, drafts []*plan.Draft, options Options) (plans []*plan.Plan, err error) {
	user := options.User
	if err := m.quotas.checkCount(user, len(drafts), nil); err != nil {
		return nil, err
	}
	if err := m.CheckSize(user, drafts...); err != nil {
		return nil, err
	}
	for _, draft := range drafts {
		p, err := m.builder.build(ctx, options, draft)
		if err != nil {
			return nil, err
		}
		plans = append(plans, p)
	}
	return plans, m.quotas.check(user, plans, nil)
}

// enqueue checks the quota again, since others may have used it while the plans were packed.
func (m *Manager) enqueue(list []*Run, plans []*plan.Plan, parts []store.Part, options Options) error {
	m.quotas.Lock()
	defer m.quotas.Unlock()
	if err := m.quotas.check(options.User, plans, nil, parts...); err != nil {
		return err
	}
	var rows []store.RunRow
	for i, r := range list {
		if r.stored {
			row := r.row(plans[i])
			if options.Sweep {
				row.Sweep = list[0].ID
			}
			rows = append(rows, row)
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
	r := &Run{ID: id, depth: depth, stored: stored, manager: m, scheduler: m.scheduler, state: Queued, finished: make(chan struct{})}
	r.claimant = claimant{user: user, run: r}
	return r
}

// pack readies a run's plan for the store and for workers.
func (r *Run) pack(ctx context.Context, p *plan.Plan) (err error) {
	r.manifest, r.parts, err = r.manager.Packer.Pack(ctx, p)
	return err
}

// open gives a run an empty record.
func (r *Run) open(p *plan.Plan) {
	file := r.manager.budget.Temporary()
	if r.stored {
		file = r.manager.store.Draws(r.ID)
	}
	r.Record = record.New(p, file)
	r.Analysis, r.size = analysis.New(r.Record), r.scheduler.sizeOf(p)
	r.lease = &lease{student: !r.user.Teacher(), run: weak.Make(r), prior: p.Model.Prior, data: p.Data, dataBytes: p.Data.Bytes()}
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
	r.saved, r.stages = r.mark(), make([]stage, len(r.Record.ChainSets))
	for _, set := range r.Record.ChainSets {
		r.steppers = append(r.steppers, make([]*engine.Stepper, len(set.Chains)))
	}
	r.holdBack()
	r.makeContexts()
	s.mu.Lock()
	defer s.mu.Unlock()
	m.registry.add(r)
	s.leases = append(without(s.leases, r.lease), r.lease)
	s.resize(r.lease, r.restingBytes())
	if r.isFinished() {
		r.abort()
		m.registry.idle.Put(r.ID, r)
		s.admit()
		return
	}
	s.activate(r)
}

// makeContexts gives a run the contexts that its work is done in.
func (r *Run) makeContexts() {
	r.alive, r.abort = context.WithCancel(r.scheduler.closing)
	r.moving, r.halt = context.WithCancel(r.alive)
}
