package host

import (
	"cmp"
	"context"
	"crypto/rand"
	"strings"
	"time"
	"weak"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/store"
)

// Options say how a run is carried out, and for whom.
type Options struct {
	Depth race.Depth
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

func (o Options) firstStatus(p *plan.Plan) race.Status {
	if o.Paused {
		return race.Status{State: race.Paused, Pace: p.Spec.Pace}
	}
	return race.Status{State: race.Queued, Pace: p.Spec.Pace}
}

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
		r := m.newRun(strings.ToLower(rand.Text()[:16]), options)
		r.Token = rand.Text()
		if r.stored || r.remote {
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
		list[i].control.Step()
	}
	return list, nil
}

// CheckSize refuses drafts that could not run whatever their priors turned out to be. That takes a moment, so it is no
// job, and a refusal waits for nothing.
func (m *Manager) CheckSize(user account.User, drafts ...*plan.Draft) error {
	var sketches []*plan.Plan
	for _, draft := range drafts {
		sketch, err := m.builder(Options{User: user}).Sketch(draft, 1)
		if err != nil {
			return err
		}
		sketches = append(sketches, sketch)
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
		p, err := m.build(ctx, options, draft)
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
			row := r.row(plans[i], options.firstStatus(plans[i]))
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
		m.adopt(r, options.firstStatus(plans[i]))
	}
	return nil
}

func (m *Manager) newRun(id string, options Options) *Run {
	return &Run{
		ID: id, manager: m, scheduler: m.scheduler, claimant: claimant{user: options.User, isRun: true},
		depth: options.Depth, stored: m.store != nil && !options.Unstored, remote: m.scheduler.remote != nil && !options.Local,
	}
}

// pack readies a run's plan for the store and for workers.
func (r *Run) pack(ctx context.Context, p *plan.Plan) (err error) {
	r.manifest, r.parts, err = r.manager.Packer.Pack(ctx, p)
	return err
}

// open gives a run a race that has not begun.
func (r *Run) open(p *plan.Plan) {
	sink := r.manager.budget.Temporary()
	if r.stored {
		sink = r.manager.store.Draws(r.ID)
	}
	options := race.Options{Depth: r.depth, Machine: r.scheduler.machine, Policy: policy{r}}
	if r.remote {
		options.Remote = r.advanceRemotely
	}
	r.race, r.size = race.New(p, sink, options), options.Machine.SizeOf(p)
	r.Analysis, r.Record = r.race.Analysis, r.race.Analysis.Record
	r.lease = &lease{student: !r.user.Teacher(), run: weak.Make(r), prior: p.Model.Prior, data: p.Data, dataBytes: p.Data.Bytes()}
}

func (r *Run) row(p *plan.Plan, status race.Status) store.RunRow {
	var labels []string
	for _, e := range p.Entries {
		labels = append(labels, e.Label)
	}
	chains := p.Chains
	if len(p.Spec.Ours()) == 0 { // so the run's own number is nobody's
		chains = p.ChainsOf(p.Entries[0])
	}
	return store.RunRow{
		ID: r.ID, Owner: r.user.ID, Account: r.user.Account, TokenHash: account.Hash(r.Token), Created: time.Now().Unix(),
		Title: p.Data.Title(), Labels: strings.Join(labels, ", "), Chains: chains, Manifest: r.manifest,
		Depth: int(r.depth), Bytes: race.DiskOf(p), Progress: progressOf(status),
	}
}

// adopt registers a new or newly read run, and sets it going as far as its status allows.
func (m *Manager) adopt(r *Run, status race.Status) {
	s := m.scheduler
	r.saved = revision{progressOf(status), r.Record.Version(), status.AtRest()}
	r.holdBack(&status)
	r.control = race.NewController(s.closing, r.race, status, race.Hooks{Changed: r.changed, Conclude: r.conclude})
	s.mu.Lock()
	s.leases = append(without(s.leases, r.lease), r.lease)
	s.resize(r.lease, r.race.RestingBytes())
	s.mu.Unlock()
	m.registry.add(r)
	r.control.Begin()
}

// Rank runs a draft as far as its ranking, and stores nothing. Its draws last until ranked returns.
func (m *Manager) Rank(ctx context.Context, draft *plan.Draft, options Options, started, ranked func(*analysis.Analysis)) error {
	options.Unstored, options.Depth = true, race.RankingOnly
	run, err := m.Start(ctx, draft, options)
	if err != nil {
		return err
	}
	defer run.Discard()
	started(run.Analysis)
	if _, err := run.Wait(ctx); err != nil {
		return err
	}
	ranked(run.Analysis)
	return nil
}
