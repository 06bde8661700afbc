package stage

import (
	"slices"
	"sync/atomic"
	"time"

	"gradlab/internal/analysis"
	"gradlab/internal/plan"
	"gradlab/internal/runs"
	"gradlab/internal/server/frames"
	"gradlab/internal/viz"
)

// Race is one run on a stage. It is never stored, and is discarded when the last who holds it lets go.
type Race struct {
	*runs.Run
	// Number counts the stage's races, from 1.
	Number int
	Board  *viz.Board
	Frames frames.Shared
	// Unturned is the model with its dials at rest.
	Unturned plan.ModelSpec

	draft   *plan.Draft
	began   time.Time
	holders atomic.Int32
}

// Release lets go of a race, which may be nil.
func (r *Race) Release() {
	if r != nil && r.holders.Add(-1) == 0 {
		r.Discard()
	}
}

// ghost is what the next race is set against. A race that a slider only passed through hands on its own.
func (r *Race) ghost() *viz.Ghost {
	const seen = 800 * time.Millisecond
	scored := func(s analysis.Standing) bool { return s.Score.Value.Defined() }
	if time.Since(r.began) < seen || !slices.ContainsFunc(r.Analysis.Standings(), scored) {
		return r.Board.Ghost
	}
	return r.Board.Freeze()
}
