package race

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gradlab/internal/crash"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// Policy shares a machine between a race and other work.
type Policy interface {
	// Compute does the pieces of some work, each on a core, until there are no more or the context ends. It must look
	// at the context before each piece.
	Compute(context.Context, Work) error
	// Lengthen says why the race may not grow to a longer plan.
	Lengthen(longer *plan.Plan) error
	// Borrow says whether the race may now hold this many bytes beyond its size. It may always hold fewer than before.
	Borrow(bytes int) bool
}

// Work is done in pieces, most of some milliseconds.
type Work struct {
	// Piece does the next, and says whether there is more to do now. It may be abandoned where it yields.
	Piece func(turn.Yield) (more bool, err error)
	// Priority is that of the next piece among the race's work. It is never negative, and the least goes first.
	Priority func() float64
	// Remote says that its pieces wait for another machine, and need no core of this one.
	Remote bool
	// Rereads says that its pieces all read the same stored draws.
	Rereads bool

	// draws says that it moves a chain.
	draws bool
}

// compute has a piece that is abandoned, or that panics, end in an error, so that no policy need know of that.
func (r *Race) compute(ctx context.Context, w Work) error {
	piece := w.Piece
	w.Piece = func(yield turn.Yield) (more bool, err error) {
		err = Protect(func() (err error) {
			more, err = piece(yield)
			return err
		})
		return more, err
	}
	return r.options.Policy.Compute(ctx, w)
}

// Protect turns a panic into an error, so that it fails one piece of work and not the program.
func Protect(work func() error) error {
	return crash.Guard(func() error { return turn.Catch(work) })
}

// alone is the policy of a race that has its machine to itself.
type alone struct {
	race *Race

	mu        sync.Mutex
	freeCores int
	waiting   []*worker
}

// worker is one goroutine that computes. Its policy's lock guards it.
type worker struct {
	priority float64
	hasCore  bool
	granted  chan struct{}
}

func (a *alone) Lengthen(*plan.Plan) error { return nil }

func (a *alone) Borrow(bytes int) bool {
	machine := a.race.options.Machine
	return machine.SizeOf(a.race.Analysis.CurrentPlan()).Total()+bytes <= machine.MemoryOfOneRun()
}

func (a *alone) Compute(ctx context.Context, work Work) (err error) {
	w := &worker{granted: make(chan struct{}, 1)}
	defer a.requeue(w, nil)
	for more := true; more && err == nil; {
		turn.Breathe()
		a.requeue(w, new(work.Priority()))
		select {
		case <-w.granted:
		case <-ctx.Done():
		}
		if err = ctx.Err(); err == nil {
			more, err = work.Piece(turn.Until(ctx))
		}
	}
	return err
}

// requeue takes a worker's core or its place, queues it again if it has a priority, and hands out the free cores.
func (a *alone) requeue(w *worker, priority *float64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if w.hasCore {
		w.hasCore = false
		a.freeCores++
	}
	a.waiting = slices.DeleteFunc(a.waiting, func(other *worker) bool { return other == w })
	if priority != nil {
		w.priority, a.waiting = *priority, append(a.waiting, w)
		slices.SortStableFunc(a.waiting, func(a, b *worker) int { return cmp.Compare(a.priority, b.priority) })
	}
	for ; a.freeCores > 0 && len(a.waiting) > 0; a.freeCores-- {
		a.waiting[0].hasCore = true
		a.waiting[0].granted <- struct{}{}
		a.waiting = slices.Delete(a.waiting, 0, 1)
	}
}
