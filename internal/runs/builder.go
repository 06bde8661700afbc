package runs

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sort"
	"sync"
	"weak"

	"gradlab/internal/account"
	"gradlab/internal/cache"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
)

// Decompose finds a prior's eigenvalues and basis.
type Decompose func(model.Request) (*model.Prior, error)

// builder turns drafts into plans. Each costly step is a job, and is taken only if what is known by then allows the run.
type builder struct {
	manager   *Manager
	decompose Decompose
	priors    *cache.Cache[*model.Prior]
	// passing has a weak.Pointer to each prior that is not cached, for as long as a run holds it.
	passing sync.Map
	// decomposing has those who want the same prior wait for the first of them.
	decomposing locks
}

func newBuilder(m *Manager, config Config) *builder {
	if config.Decompose == nil {
		config.Decompose = model.Decompose
	}
	return &builder{manager: m, decompose: config.Decompose, priors: cache.New[*model.Prior](priorMemory)}
}

// modelBytes covers a model and its entries, without the prior.
func modelBytes(draft *plan.Draft) int {
	const perRow, rest = 64, 8 << 20
	return rest + perRow*len(draft.Data.Y)
}

// sketch returns the least that a draft can come to if its prior has this rank, or why even that is not allowed.
func (b *builder) sketch(user account.User, draft *plan.Draft, rank int) (*plan.Plan, error) {
	p, _, err := draft.Sketch(rank)
	if err != nil {
		return nil, err
	}
	return b.check(user, p)
}

// check holds a plan to the limits, and to the quota as if the user had no other. It returns the plan that it sized:
// until a pilot has decided the lengths, that is the shortest.
func (b *builder) check(user account.User, p *plan.Plan) (*plan.Plan, error) {
	if p.Spec.EqualSeconds != nil {
		p = p.WithLength(1)
	}
	return p, cmp.Or(b.manager.scheduler.checkSize(p), b.manager.quotas.checkAlone(user, p))
}

// size returns each draft's sketch at the lowest rank. That takes a moment, so it is no job, and a refusal waits for nothing.
func (b *builder) size(user account.User, drafts []*plan.Draft) (sketches []*plan.Plan, err error) {
	for _, draft := range drafts {
		sketch, err := b.sketch(user, draft, 1)
		if err != nil {
			return nil, err
		}
		sketches = append(sketches, sketch)
	}
	return sketches, nil
}

// build returns a plan that is within the limits on size.
func (b *builder) build(ctx context.Context, options Options, draft *plan.Draft) (p *plan.Plan, err error) {
	user := options.User
	prior, err := b.prior(ctx, user, draft, options.PassingPrior)
	if err != nil {
		return nil, err
	}
	var sized *plan.Plan
	err = b.manager.Do(ctx, user, modelBytes(draft), func(*Job) error {
		if p, err = draft.Build(func(model.Request) (*model.Prior, error) { return prior, nil }); err == nil {
			sized, err = b.check(user, p)
		}
		return err
	})
	if err != nil || draft.Spec.EqualSeconds == nil {
		return p, err
	}
	if err := b.manager.quotas.check(user, []*plan.Plan{sized}, nil); err != nil {
		return nil, err
	}
	if p, err = b.equalise(ctx, user, p); err != nil {
		return nil, err
	}
	return b.check(user, p)
}

func (b *builder) prior(ctx context.Context, user account.User, draft *plan.Draft, passing bool) (prior *model.Prior, err error) {
	var request model.Request
	var key string
	if err := b.manager.Do(ctx, user, modelBytes(draft), func(job *Job) (err error) {
		if _, request, err = draft.Sketch(1); err == nil {
			request.Yield = job.Yield
			key = request.Key()
		}
		return err
	}); err != nil {
		return nil, err
	}
	// The teacher does not wait for a student's slower share.
	unlock, err := b.decomposing.lock(ctx, fmt.Sprint(user.Teacher(), key))
	if err != nil {
		return nil, err
	}
	defer unlock()
	if prior := b.known(key); prior != nil {
		return prior, nil
	}
	if err := b.refuseByRank(ctx, user, draft, request); err != nil {
		return nil, err
	}
	err = b.manager.Do(ctx, user, request.Bytes(), func(job *Job) error {
		request.Yield = job.Yield
		if prior, err = b.decompose(request); err != nil {
			return plan.Mistake("model", "%v", err)
		}
		b.remember(key, prior, passing)
		return nil
	})
	return prior, err
}

func (b *builder) known(key string) *model.Prior {
	if prior, found := b.priors.Find(key); found {
		return prior
	}
	if pointer, found := b.passing.Load(key); found {
		return pointer.(weak.Pointer[model.Prior]).Value()
	}
	return nil
}

func (b *builder) remember(key string, prior *model.Prior, passing bool) {
	if !passing {
		b.priors.Put(key, prior)
		return
	}
	pointer := weak.Make(prior)
	b.passing.Store(key, pointer)
	runtime.AddCleanup(prior, func(key string) { b.passing.CompareAndDelete(key, pointer) }, key)
}

// refuseByRank finds the lowest rank at which the run would be refused, and tries for a quick proof that the prior has it.
// That takes a fraction of a decomposition's memory, so a refusal need not wait for the room that one would need.
func (b *builder) refuseByRank(ctx context.Context, user account.User, draft *plan.Draft, request model.Request) error {
	return b.manager.Do(ctx, user, modelBytes(draft), func(job *Job) error {
		refusalAt := func(rank int) error {
			job.Yield()
			_, err := b.sketch(user, draft, rank)
			return err
		}
		if refusalAt(request.MaxRank()) == nil {
			return nil
		}
		allowed := sort.Search(request.MaxRank(), func(rank int) bool { return refusalAt(rank+1) != nil })
		request.Yield = job.Yield
		if request.RankPasses(allowed, job.Budget().Take) {
			return refusalAt(allowed + 1)
		}
		return nil
	})
}

// Prepare builds a draft without running it, which leaves its prior in the cache.
func (m *Manager) Prepare(ctx context.Context, draft *plan.Draft) (*plan.Plan, error) {
	return m.builder.build(ctx, Options{}, draft)
}
