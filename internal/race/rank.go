package race

import (
	"context"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/record/draws"
)

// Rank runs a small draft as far as its ranking, with the machine to itself. The analysis lasts until read returns.
func (b Builder) Rank(ctx context.Context, draft *plan.Draft, read func(*analysis.Analysis)) error {
	p, err := b.Plan(ctx, draft)
	if err != nil {
		return err
	}
	r := New(p, draws.InMemory(), Options{Depth: RankingOnly, Machine: b.Machine})
	defer r.Analysis.Close()
	if err := r.Run(ctx); err != nil {
		return err
	}
	read(r.Analysis)
	return nil
}
