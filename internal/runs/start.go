package runs

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"strings"
	"time"
	"weak"

	"gradlab/internal/access"
	"gradlab/internal/draws"
	"gradlab/internal/engine"
	"gradlab/internal/portable"
	"gradlab/internal/store"
	"gradlab/internal/summary"
)

// Options say how a run is carried out, and for whom.
type Options struct {
	Analysis Analysis
	User     access.User
	// Unstored keeps a run out of the store. It lasts until it is discarded.
	Unstored bool
	// Sweep lists runs that start together as one entry.
	Sweep bool
}

// Analysis says how much of the final pass a run gets. The values are stored.
type Analysis int

// The choices. RankingOnly compares the chains at their slowest components alone.
const (
	FullAnalysis Analysis = iota
	RankingOnly
	NoAnalysis
)

// Start queues a run. Once it returns, a stored run survives anything.
func (m *Manager) Start(plan *engine.Plan, options Options) (*Run, error) {
	list, err := m.StartAll([]*engine.Plan{plan}, options)
	if err != nil {
		return nil, err
	}
	return list[0], nil
}

// StartAll queues a run of every plan, or of none.
func (m *Manager) StartAll(plans []*engine.Plan, options Options) (list []*Run, err error) {
	stored := m.config.Store != nil && !options.Unstored
	var rows []store.Run
	var parts []portable.Part
	for _, plan := range plans {
		r := m.newRun(strings.ToLower(rand.Text()[:16]), options.User, options.Analysis, stored)
		r.Token, r.pace = rand.Text(), plan.Spec.Pace
		if stored || m.config.Remote != nil {
			if r.manifest, r.parts, err = m.Packer.Pack(plan); err != nil {
				return nil, err
			}
		}
		list, rows, parts = append(list, r), append(rows, r.row(plan)), append(parts, r.parts...)
	}
	for i := 0; i < len(rows) && options.Sweep; i++ {
		rows[i].Sweep = rows[0].ID
	}

	m.starting.Lock()
	defer m.starting.Unlock()
	if err := m.checkQuota(options.User, plans, nil); err != nil {
		return nil, err
	}
	for i, r := range list {
		file := m.budget.Temporary()
		if stored {
			file = draws.Lasting(m.config.Store.DrawsPath(r.ID))
		}
		r.Record = summary.NewRun(plans[i], file)
	}
	if stored {
		if err := m.config.Store.AddRuns(rows, parts); err != nil {
			return nil, err
		}
	}
	for _, r := range list {
		m.adopt(r)
	}
	return list, nil
}

func (m *Manager) newRun(id string, user access.User, analysis Analysis, stored bool) *Run {
	return &Run{ID: id, user: user, analysis: analysis, stored: stored, manager: m, state: Queued, finished: make(chan struct{})}
}

func (r *Run) row(plan *engine.Plan) store.Run {
	var labels []string
	for _, e := range plan.Entries {
		labels = append(labels, e.Label)
	}
	return store.Run{
		ID: r.ID, Owner: r.user.ID, Account: r.user.Account, TokenHash: access.Hash(r.Token), Created: time.Now().Unix(),
		Title: plan.Data.Title(), Labels: strings.Join(labels, ", "), Chains: plan.Chains, Manifest: r.manifest,
		Analysis: int(r.analysis), Bytes: diskOf(plan), Progress: r.progress(),
	}
}

// adopt puts a new or newly read run in the manager's care.
func (m *Manager) adopt(r *Run) {
	r.memory, r.saved = memoryOf(r.Record.Plan), r.mark()
	r.stages = make([]stage, len(r.Record.Samplers))
	r.moving, r.halt = context.WithCancel(m.closing)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.known[r.ID] = weak.Make(r)
	if r.isFinished() {
		r.halt()
		m.idle.Put(r.ID, r)
		return
	}
	m.activate(r)
}

// memoryOf is what a run holds while it is under way, apart from the prior, which runs share.
func memoryOf(plan *engine.Plan) int {
	const perChain, perComponent = 700 << 10, 16 * 8
	memory, _ := plan.Size()
	for _, e := range plan.Entries {
		memory += plan.Chains*(perChain+2*32*8*e.Width()) + 128*8*e.Width() + perComponent*plan.Model.N()
	}
	return memory
}

func diskOf(plan *engine.Plan) int {
	const perChain = 2 << 20 // thinned burn-in and traces, roughly
	_, bytes := plan.Size()
	return bytes + perChain*plan.Chains*len(plan.Entries)
}

// mostWaiting bounds the queue of a class.
const mostWaiting = 1000

// checkQuota says whether a user may have these plans under way too, in place of a run if one is given.
func (m *Manager) checkQuota(user access.User, plans []*engine.Plan, replaced *Run) (err error) {
	if user.Teacher() {
		return nil
	}
	count, memory, disk, priors := len(plans), 0, 0, map[any]int{}
	if m.config.Store != nil {
		except := ""
		if replaced != nil {
			except = replaced.ID
		}
		if disk, err = m.config.Store.RunBytes(user.Account, except); err != nil {
			return err
		}
	}
	for _, plan := range plans {
		memory, disk, priors[plan.Model.Prior] = memory+memoryOf(plan), disk+diskOf(plan), plan.Model.Prior.Bytes()
	}
	m.mu.Lock()
	for _, r := range m.active {
		if r != replaced && r.user.Account == user.Account && r.state != Paused && !r.isFinished() {
			count, memory, priors[r.Record.Model.Prior] = count+1, memory+r.memory, r.Record.Model.Prior.Bytes()
		}
	}
	m.mu.Unlock()
	for _, bytes := range priors {
		memory += bytes
	}
	q := user.Quota
	return cmp.Or(
		access.Check(count, q.Runs, "that would be %d of your runs at once, and the quota is %d; wait for some to end, or stop them", count, q.Runs),
		access.Check(memory, q.Memory, "your runs would need %d MiB of memory, and the quota is %d MiB; lower draws, burn_in or chains, or wait for your other runs to end",
			memory/access.MiB, q.Memory/access.MiB),
		access.Check(disk, q.Disk, "your runs would take %d MiB of disk, and the quota is %d MiB; lower draws or chains, or delete some runs", disk/access.MiB, q.Disk/access.MiB),
		access.Check(m.Load().Waiting+len(plans), mostWaiting, "the class's queue is full, at %d runs; try again in a minute", mostWaiting),
	)
}

var errDeleted = errors.New("the run was deleted")
