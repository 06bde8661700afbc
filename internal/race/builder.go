package race

import (
	"context"
	"sort"

	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// Builder turns a draft into a plan that its machine can run. It takes each costly step only if what is known by then
// allows the run. The zero value has this machine to itself.
type Builder struct {
	Machine Machine
	// Decompose defaults to model.Decompose.
	Decompose func(model.Request) (*model.Prior, error)

	// A host may set the rest. Allow refuses a plan for its own reasons.
	Allow func(*plan.Plan) error
	// Do does a costly step that needs this many bytes.
	Do func(ctx context.Context, bytes int, step func(turn.Budget) error) error
	// Share returns the prior of a request, and calls decompose if it has none.
	Share func(ctx context.Context, request model.Request, decompose func() (*model.Prior, error)) (*model.Prior, error)
}

// ModelBytes covers a model and its entries, without the prior.
func ModelBytes(draft *plan.Draft) int {
	const perRow, rest = 64, 8 << 20
	return rest + perRow*len(draft.Data.Y)
}

// Sketch returns the least that a draft can come to if its prior has this rank, or why even that is not allowed. It is quick.
func (b Builder) Sketch(draft *plan.Draft, rank int) (*plan.Plan, error) {
	p, _, err := draft.Sketch(rank)
	if err != nil {
		return nil, err
	}
	return Shortest(p), b.check(p)
}

// Shortest is the plan that is sized. Until a pilot has decided the lengths, it has one draw.
func Shortest(p *plan.Plan) *plan.Plan {
	if p.Spec.EqualSeconds != nil {
		return p.WithLength(1)
	}
	return p
}

func (b Builder) check(p *plan.Plan) error {
	if err := b.Machine.WithDefaults().CheckSize(Shortest(p)); err != nil || b.Allow == nil {
		return err
	}
	return b.Allow(Shortest(p))
}

func (b Builder) do(ctx context.Context, bytes int, step func(turn.Budget) error) error {
	if b.Do != nil {
		return b.Do(ctx, bytes, step)
	}
	reserve := func(more int) {
		bytes += more
		if err := CheckMemory(bytes, b.Machine.WithDefaults().Memory); err != nil {
			turn.Abandon(err)
		}
	}
	return turn.Catch(func() error {
		reserve(0)
		return step(turn.Budget{Yield: turn.Until(ctx), Reserve: reserve})
	})
}

// Plan builds a draft, and decides its lengths if it has a time budget.
func (b Builder) Plan(ctx context.Context, draft *plan.Draft) (*plan.Plan, error) {
	p, err := b.Build(ctx, draft)
	if err != nil {
		return nil, err
	}
	return b.Equalise(ctx, p)
}

// Build is the first half of Plan. It decomposes the prior.
func (b Builder) Build(ctx context.Context, draft *plan.Draft) (p *plan.Plan, err error) {
	prior, err := b.prior(ctx, draft)
	if err != nil {
		return nil, err
	}
	err = b.do(ctx, ModelBytes(draft), func(turn.Budget) (err error) {
		if p, err = draft.Build(func(model.Request) (*model.Prior, error) { return prior, nil }); err != nil {
			return err
		}
		return b.check(p)
	})
	return p, err
}

func (b Builder) prior(ctx context.Context, draft *plan.Draft) (*model.Prior, error) {
	var request model.Request
	if err := b.do(ctx, ModelBytes(draft), func(turn.Budget) (err error) {
		_, request, err = draft.Sketch(1)
		return err
	}); err != nil {
		return nil, err
	}
	if b.Share == nil {
		return b.decompose(ctx, draft, request)
	}
	return b.Share(ctx, request, func() (*model.Prior, error) { return b.decompose(ctx, draft, request) })
}

func (b Builder) decompose(ctx context.Context, draft *plan.Draft, request model.Request) (prior *model.Prior, err error) {
	if err := b.refuseByRank(ctx, draft, request); err != nil {
		return nil, err
	}
	if b.Decompose == nil {
		b.Decompose = model.Decompose
	}
	err = b.do(ctx, request.Bytes(), func(budget turn.Budget) (err error) {
		request.Yield = budget.Yield
		if prior, err = b.Decompose(request); err != nil {
			return plan.Mistake("model", "%v", err)
		}
		return nil
	})
	return prior, err
}

// refuseByRank finds the lowest rank at which the run would be refused, and tries for a quick proof that the prior has it.
// That takes a fraction of a decomposition's memory, so a refusal need not wait for the room that one would need.
func (b Builder) refuseByRank(ctx context.Context, draft *plan.Draft, request model.Request) error {
	return b.do(ctx, ModelBytes(draft), func(budget turn.Budget) error {
		refusalAt := func(rank int) error {
			budget.Yield.Now()
			_, err := b.Sketch(draft, rank)
			return err
		}
		if refusalAt(request.MaxRank()) == nil {
			return nil
		}
		allowed := sort.Search(request.MaxRank(), func(rank int) bool { return refusalAt(rank+1) != nil })
		request.Yield = budget.Yield
		if request.RankPasses(allowed, budget.Take) {
			return refusalAt(allowed + 1)
		}
		return nil
	})
}
