package host

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"weak"

	"gradlab/internal/cache"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/turn"
)

// builder takes each costly step as a job of the user's, holds plans to the quota, and shares priors.
func (m *Manager) builder(options Options) race.Builder {
	user := options.User
	do := func(ctx context.Context, bytes int, step func(turn.Budget) error) error {
		return m.Do(ctx, user, bytes, func(job *Job) error { return step(job.Budget()) })
	}
	share := func(ctx context.Context, request model.Request, decompose func() (*model.Prior, error)) (*model.Prior, error) {
		var key string
		if err := do(ctx, 0, func(budget turn.Budget) error {
			request.Yield = budget.Yield
			key = request.Key()
			return nil
		}); err != nil {
			return nil, err
		}
		return m.priors.get(ctx, key, options, decompose)
	}
	allow := func(p *plan.Plan) error { return m.quotas.checkAlone(user, p) }
	return race.Builder{Machine: m.scheduler.machine, Decompose: m.decompose, Allow: allow, Do: do, Share: share}
}

// build returns a plan that is within the limits on size.
func (m *Manager) build(ctx context.Context, options Options, draft *plan.Draft) (*plan.Plan, error) {
	builder := m.builder(options)
	p, err := builder.Build(ctx, draft)
	if err != nil || draft.Spec.EqualSeconds == nil {
		return p, err
	}
	if err := m.quotas.check(options.User, []*plan.Plan{race.Shortest(p)}, nil); err != nil {
		return nil, err
	}
	return builder.Equalise(ctx, p)
}

// Prepare builds a draft without running it, which leaves its prior in the cache.
func (m *Manager) Prepare(ctx context.Context, draft *plan.Draft) (*plan.Plan, error) {
	return m.build(ctx, Options{}, draft)
}

// priors are those that have been decomposed.
type priors struct {
	cached *cache.Cache[*model.Prior]
	// passing has a weak.Pointer to each that is not cached, for as long as a run holds it.
	passing sync.Map
	// decomposing has those who want the same prior wait for the first of them.
	decomposing locks
}

func (c *priors) get(ctx context.Context, key string, options Options, decompose func() (*model.Prior, error)) (*model.Prior, error) {
	// The teacher does not wait for a student's slower share.
	unlock, err := c.decomposing.lock(ctx, fmt.Sprint(options.User.Teacher(), key))
	if err != nil {
		return nil, err
	}
	defer unlock()
	if prior := c.known(key); prior != nil {
		return prior, nil
	}
	prior, err := decompose()
	if err == nil {
		c.remember(key, prior, options.PassingPrior)
	}
	return prior, err
}

func (c *priors) known(key string) *model.Prior {
	if prior, found := c.cached.Find(key); found {
		return prior
	}
	if pointer, found := c.passing.Load(key); found {
		return pointer.(weak.Pointer[model.Prior]).Value()
	}
	return nil
}

func (c *priors) remember(key string, prior *model.Prior, passing bool) {
	if !passing {
		c.cached.Put(key, prior)
		return
	}
	pointer := weak.Make(prior)
	c.passing.Store(key, pointer)
	runtime.AddCleanup(prior, func(key string) { c.passing.CompareAndDelete(key, pointer) }, key)
}
