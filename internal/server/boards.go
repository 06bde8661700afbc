package server

import (
	"sync"

	"gradlab/internal/runs"
	"gradlab/internal/server/frames"
	"gradlab/internal/viz"
)

// boards keeps one board for each run that somebody is watching.
type boards struct {
	mu   sync.Mutex
	open map[*runs.Run]*sharedBoard
}

type sharedBoard struct {
	*viz.Board
	frames   frames.Shared
	watchers int
}

func (b *boards) acquire(run *runs.Run) (board *sharedBoard, release func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.open == nil {
		b.open = map[*runs.Run]*sharedBoard{}
	}
	if b.open[run] == nil {
		b.open[run] = &sharedBoard{Board: viz.NewBoard(run.Analysis, run.Reference)}
	}
	shared := b.open[run]
	shared.watchers++
	return shared, func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		shared.watchers--
		if shared.watchers == 0 {
			delete(b.open, run)
		}
	}
}
