package race

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"gradlab/internal/engine"
	"gradlab/internal/reference"
	"gradlab/internal/turn"
)

// Refine works on the references of the race's posteriors, about a second at a time, until they are good enough to judge
// it or the context ends. A host may give compute, which does such a stretch of work for one reference, and then rests it.
func (r *Race) Refine(ctx context.Context, referenceOf func(posterior engine.Posterior) *reference.Run, compute func(*reference.Run, Work) error) {
	if compute == nil {
		compute = func(run *reference.Run, w Work) error {
			defer run.Rest()
			return r.compute(ctx, w)
		}
	}
	wanted := func(posterior engine.Posterior) bool {
		return ctx.Err() == nil && !referenceOf(posterior).Truth().Serves(r.Analysis.Standings(), posterior)
	}
	for posteriors := r.Analysis.Posteriors(); slices.ContainsFunc(posteriors, wanted); {
		for _, posterior := range posteriors {
			run, began := referenceOf(posterior), sync.OnceValue(time.Now)
			err := compute(run, Work{Priority: func() float64 { return 0 }, Piece: func(yield turn.Yield) (more bool, err error) {
				if time.Since(began()) >= time.Second || !wanted(posterior) {
					return false, nil
				}
				run.Advance(yield)
				return true, nil
			}})
			if err != nil && !errors.Is(err, context.Canceled) && ctx.Err() == nil {
				run.Fail(err)
			}
		}
	}
}
