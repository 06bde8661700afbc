package runs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/cache"
)

// references holds the truths that runs are measured against.
type references struct {
	scheduler *scheduler
	known     *cache.Cache[*analysis.Reference]
	// refining lets one reference run at a time use a core and memory.
	refining chan struct{}
}

func newReferences(s *scheduler) *references {
	return &references{s, cache.New[*analysis.Reference](idleMemory), make(chan struct{}, 1)}
}

// Reference returns the truth about one of a run's posteriors, as far as it is known. Runs on the same model share it.
func (r *Run) Reference(posterior string) *analysis.Reference {
	p := r.Record.Plan
	// A reference keeps its data alive, so no other data set can come to have this address.
	key := fmt.Sprintf("%p %s", p.Data, analysis.PosteriorKey(p, posterior))
	reference, _ := r.manager.references.known.Get(key, func() (*analysis.Reference, error) { return analysis.NewReference(p, posterior), nil })
	return reference
}

// Refine works on the references of the run's posteriors until they are good enough for it, or the context ends.
// It begins only when the run has finished, and then takes at most one core, while nothing else wants it. So it
// holds up no verdict.
func (r *Run) Refine(ctx context.Context, referenceOf func(posterior string) *analysis.Reference) {
	select {
	case <-r.Finished():
	case <-ctx.Done():
	}
	wanted := func(posterior string) bool {
		return ctx.Err() == nil && r.scheduler.closing.Err() == nil && !referenceOf(posterior).Truth().Serves(r.Analysis, posterior)
	}
	for slices.ContainsFunc(r.Record.Posteriors(), wanted) {
		for _, posterior := range r.Record.Posteriors() {
			r.manager.references.takeTurn(ctx, referenceOf(posterior), func() bool { return wanted(posterior) })
		}
	}
}

// takeTurn advances a reference for about a second, or for as long as it is wanted.
func (r *references) takeTurn(ctx context.Context, reference *analysis.Reference, wanted func() bool) {
	select {
	case r.refining <- struct{}{}:
		defer func() { <-r.refining }()
	case <-ctx.Done():
		return
	}
	err := r.scheduler.do(ctx, claimant{background: true}, reference.WorkBytes(), func(job *Job) error {
		defer reference.Rest()
		for began := time.Now(); time.Since(began) < time.Second && wanted(); {
			reference.Advance(job.Yield)
			job.endSlice()
			job.queue()
		}
		return nil
	})
	if interrupted := errors.Is(err, context.Canceled) || errors.Is(err, ErrNoRoom) || ctx.Err() != nil; err != nil && !interrupted {
		reference.Fail(err)
	}
}
