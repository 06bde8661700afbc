package race

import (
	"context"
	"sync/atomic"

	"gradlab/internal/judge"
	"gradlab/internal/plan"
	"gradlab/internal/reference"
	"gradlab/internal/turn"
)

// sharedReference is the one that all of a race's outside entries are held to. It is dropped once they have been, and
// is found again, just the same, if more draws come.
type sharedReference struct {
	// finding has room for the one entry that works on it.
	finding chan struct{}
	full    atomic.Pointer[reference.Full]
	found   atomic.Pointer[judge.Reference]
	// progress is full's, for other goroutines.
	progress atomic.Pointer[float64]
}

// ReferenceProgress is the share that is done of the reference run for outside entries, while there is one.
func (r *Race) ReferenceProgress() (share float64, running bool) {
	if progress := r.reference.progress.Load(); progress != nil && r.reference.full.Load() != nil {
		return *progress, true
	}
	return 0, false
}

// newReference is long enough for the longest outside entry that a plan declares.
func newReference(p *plan.Plan) *reference.Full {
	draws := 0
	for _, e := range p.Entries {
		if e.IsOutside() {
			draws = max(draws, p.ChainsOf(e)*e.Draws)
		}
	}
	return reference.NewFull(p.Model, p.Entries[0].Seed, draws)
}

// referenceBytes is what the race holds for its reference now.
func (r *Race) referenceBytes() int {
	if r.reference.full.Load() == nil && r.reference.found.Load() == nil {
		return 0
	}
	return newReference(r.Analysis.Plan).Bytes()
}

// findReference works on it for as long as it is wanted. It takes its turns as one more chain would.
func (r *Race) findReference(ctx context.Context, wanted func() bool) error {
	shared := &r.reference
	select {
	case shared.finding <- struct{}{}:
		defer func() { <-shared.finding }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if shared.found.Load() != nil || !wanted() {
		return nil
	}
	full := shared.full.Load()
	if full == nil {
		full = newReference(r.Analysis.Plan)
		shared.full.Store(full)
	}
	return r.compute(ctx, Work{Priority: full.Seconds, Piece: func(yield turn.Yield) (more bool, err error) {
		if found := full.Advance(yield); found != nil {
			shared.found.Store(found)
			shared.full.Store(nil)
			return false, nil
		}
		shared.progress.Store(new(full.Progress()))
		return wanted(), nil
	}})
}

// wantsReferenceEarly says that the entry's draws are still to come, so that the reference can be ready when they have.
func (e *entry) wantsReferenceEarly(o orders) bool {
	return e.Awaited() && !o.paused && !o.stopped && e.race.options.Depth != NoAnalysis && e.race.reference.found.Load() == nil
}

// awaitsReference says that the entry is an outside one whose draws, as they are now, are yet to be held to the reference.
func (e *entry) awaitsReference() bool {
	if !e.IsOutside() || e.race.options.Depth == NoAnalysis {
		return false
	}
	return e.Final().Departure() == nil
}

// analyseOutside holds the entry to the reference, once it has that and its own figures.
func (e *entry) analyseOutside(ctx context.Context) error {
	r := e.race
	find := func(ctx context.Context) error {
		return r.findReference(ctx, func() bool { return e.awaitsReference() && e.Counted().CanBeChecked() })
	}
	if err := together(ctx, e.analyse, find); err != nil {
		return err
	}
	err := r.compute(ctx, Work{Priority: func() float64 { return rankingPriority }, Rereads: true, Piece: func(yield turn.Yield) (more bool, err error) {
		return false, e.Counted().HoldToReference(r.reference.found.Load(), yield)
	}})
	if !r.hasEntry((*entry).awaitsReference) {
		r.reference.found.Store(nil)
		r.reference.full.Store(nil)
	}
	return err
}
