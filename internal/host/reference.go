package host

import (
	"context"
	"errors"
	"fmt"

	"gradlab/internal/cache"
	"gradlab/internal/engine"
	"gradlab/internal/race"
	"gradlab/internal/record"
	"gradlab/internal/reference"
)

// references holds the truths that runs are measured against.
type references struct {
	scheduler *scheduler
	known     *cache.Cache[*reference.Run]
	// refining lets one reference run at a time use a core and memory.
	refining chan struct{}
}

func newReferences(s *scheduler, memory int) *references {
	return &references{s, cache.New[*reference.Run](memory), make(chan struct{}, 1)}
}

// Reference returns the truth about one of a run's posteriors, as far as it is known. Runs on the same model share it.
func (r *Run) Reference(posterior engine.Posterior) *reference.Run {
	p := r.Record.Plan
	// A reference keeps its data alive, so no other data set can come to have this address.
	key := fmt.Sprintf("%p %s", p.Data, record.PosteriorKey(p, posterior))
	known, _ := r.manager.references.known.Get(key, func() (*reference.Run, error) { return reference.New(p, posterior), nil })
	return known
}

// Refine works on the references of the run's posteriors until they are good enough for it, or the context ends.
// It begins only when the run has finished, and then takes at most one core, while nothing else wants it. So it
// holds up no verdict.
func (r *Run) Refine(ctx context.Context, referenceOf func(posterior engine.Posterior) *reference.Run) {
	select {
	case <-r.Finished():
	case <-ctx.Done():
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(r.scheduler.closing, cancel)()
	r.race.Refine(ctx, referenceOf, func(run *reference.Run, work race.Work) error { return r.manager.references.compute(ctx, run, work) })
}

// compute does a reference's work in the background. That may give way to other work at any time, which is no failure.
func (r *references) compute(ctx context.Context, run *reference.Run, work race.Work) error {
	select {
	case r.refining <- struct{}{}:
		defer func() { <-r.refining }()
	case <-ctx.Done():
		return nil
	}
	defer run.Rest()
	err := r.scheduler.do(ctx, claimant{background: true}, run.WorkBytes(), func(job *Job) error { return job.compute(work) })
	if errors.Is(err, ErrNoRoom) {
		return nil
	}
	return err
}
