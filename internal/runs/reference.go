package runs

import (
	"context"
	"fmt"
	"slices"
	"time"

	"gradlab/internal/summary"
)

// Reference returns the truth about one of a run's posteriors, as far as it is known. Runs on the same model share it.
func (r *Run) Reference(posterior string) *summary.Reference {
	plan := r.Record.Plan
	// A reference keeps its data alive, so no other data set can come to have this address.
	key := fmt.Sprintf("%p %s", plan.Data, summary.PosteriorKey(plan.Spec.Model, posterior))
	reference, _ := r.manager.references.Get(key, func() (*summary.Reference, error) { return summary.NewReference(plan, posterior), nil })
	return reference
}

// Refine works on the references of the run's posteriors until they are good enough for it, or the context ends.
// It begins only when the run has finished, and then takes at most one core, while nothing else wants it. So it
// holds up no verdict.
func (r *Run) Refine(ctx context.Context, referenceOf func(posterior string) *summary.Reference) {
	m := r.manager
	select {
	case <-r.Finished():
	case <-ctx.Done():
	}
	wanted := func(posterior string) bool {
		return ctx.Err() == nil && m.closing.Err() == nil && !referenceOf(posterior).Truth().Serves(r.Record, posterior)
	}
	for slices.ContainsFunc(r.Record.Posteriors(), wanted) {
		for _, posterior := range r.Record.Posteriors() {
			m.takeTurn(ctx, referenceOf(posterior), func() bool { return wanted(posterior) })
		}
	}
}

// takeTurn advances a reference for about a second, or for as long as it is wanted.
func (m *Manager) takeTurn(ctx context.Context, reference *summary.Reference, wanted func() bool) {
	select {
	case m.refining <- struct{}{}:
		defer func() { <-m.refining }()
	case <-ctx.Done():
		return
	}
	defer reference.Rest()
	for began := time.Now(); time.Since(began) < time.Second && wanted(); {
		if err := m.whenIdle(ctx, reference.Advance); err != nil {
			reference.Fail(err)
		}
	}
}

// whenIdle has a worker do a short job once it has nothing else to do, unless the context ends first.
// The caller holds refining.
func (m *Manager) whenIdle(ctx context.Context, job func()) error {
	done := make(chan error, 1)
	m.mu.Lock()
	m.idleJob = func() {
		_, err := protect(task{do: func(*summary.Scratch) (time.Duration, error) {
			job()
			return 0, nil
		}}, nil)
		done <- err
	}
	m.changed.Broadcast()
	m.mu.Unlock()

	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	case <-m.closing.Done():
	}
	m.mu.Lock()
	taken := m.idleJob == nil
	m.idleJob = nil
	m.mu.Unlock()
	if taken {
		return <-done
	}
	return nil
}
