package race

import (
	"context"
	"sync"

	"gradlab/internal/judge"
	"gradlab/internal/turn"
)

// Small scratch spaces are shared by all races. A large one belongs to its worker, and goes with it.
const largestSharedScratch = 32 << 20

var sharedScratch = sync.Pool{New: func() any { return new(judge.Scratch) }}

// performTask lends a task the worker's own scratch space, or a shared one if that is nil.
func performTask(task judge.Task, own *judge.Scratch, yield turn.Yield) error {
	scratch := own
	if own == nil {
		scratch = sharedScratch.Get().(*judge.Scratch)
	}
	scratch.Yield = yield
	err := task(scratch)
	scratch.Yield = nil
	if own == nil && err == nil { // a task that failed or was abandoned has spoilt it
		sharedScratch.Put(scratch)
	}
	return err
}

// scratchRoom counts a race's large scratch spaces. Its size covers one, and it has more only if there is room.
type scratchRoom struct {
	mu    sync.Mutex
	inUse int
	// freed is closed when one is let go.
	freed chan struct{}
}

// reserveScratch returns false if the context ends first.
func (r *Race) reserveScratch(ctx context.Context, bytes int) bool {
	room := &r.scratch
	for {
		room.mu.Lock()
		freed := room.freed
		reserved := room.inUse == 0 || (room.inUse < r.options.Machine.Cores && r.options.Policy.Borrow(room.inUse*bytes))
		if reserved {
			room.inUse++
		}
		room.mu.Unlock()
		if reserved {
			return true
		}
		select {
		case <-freed:
		case <-ctx.Done():
			return false
		}
	}
}

func (r *Race) releaseScratch(bytes int) {
	room := &r.scratch
	room.mu.Lock()
	defer room.mu.Unlock()
	room.inUse--
	r.options.Policy.Borrow(max(0, room.inUse-1) * bytes)
	close(room.freed)
	room.freed = make(chan struct{})
}
