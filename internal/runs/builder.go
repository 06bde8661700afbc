package runs

import (
	"gradlab/internal/account"
	"gradlab/internal/cache"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
)

// Decompose finds a prior's eigenvalues and basis.
type Decompose func(model.Request) (*model.Prior, error)

// builder does the costly part of planning: decomposing priors, and timing pilots.
type builder struct {
	decompose Decompose
	priors    *cache.Cache[*model.Prior]
	// decomposing bounds the memory of students' decompositions under way.
	decomposing chan struct{}
}

func newBuilder(config Config) *builder {
	if config.Decompose == nil {
		config.Decompose = model.Decompose
	}
	return &builder{config.Decompose, cache.New[*model.Prior](priorMemory), make(chan struct{}, max(2, config.Workers))}
}

// build returns a plan that is within the limits on size. Every error is a mistake in the spec.
func (b *builder) build(user account.User, draft *plan.Draft) (*plan.Plan, error) {
	p, err := draft.Build(func(r model.Request) (*model.Prior, error) {
		return b.priors.Get(r.Key(), func() (*model.Prior, error) {
			if !user.Teacher() {
				b.decomposing <- struct{}{}
				defer func() { <-b.decomposing }()
			}
			return b.decompose(r)
		})
	})
	if err == nil && draft.Spec.EqualSeconds != nil {
		p, err = equalise(p)
	}
	if err != nil {
		return nil, err
	}
	return p, p.CheckSize()
}

// Prepare builds a draft without running it, which leaves its prior in the cache.
func (m *Manager) Prepare(draft *plan.Draft) (*plan.Plan, error) {
	return m.builder.build(account.User{}, draft)
}
