package record

import (
	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/record/draws"
)

// Bytes is the most memory that a plan's record holds, when its draws go to disk.
func Bytes(p *plan.Plan) (bytes int) {
	for _, e := range p.Entries {
		bytes += setBytes(e, p.ChainsOf(e), e.Iterations())
	}
	return bytes
}

// Bytes is the memory that the record holds now, but for any draws that its file keeps there.
func (r *Record) Bytes() (bytes int) {
	for _, s := range r.ChainSets {
		room := 0
		for _, log := range s.Chains {
			room = max(room, cap(log.Traces().F))
		}
		bytes += setBytes(s.Entry, len(s.Chains), room)
	}
	return bytes
}

func setBytes(e *engine.Entry, chains, iterations int) int {
	const bookkeeping = 8 << 10
	if iterations == 0 {
		return chains * bookkeeping
	}
	_, thinned := thinningOf(e)
	traceBytes := 8 * (plainTraces + len(e.Columns))
	// The thinned store is full, and has let go of its chunk, before the other opens one.
	chunks := max(draws.Bytes(e.Sizes().Draw, e.Draws), draws.Bytes(e.Sizes().Draw, thinned)) + draws.Bytes(traceBytes, iterations)
	recent := 8 * watchedComponents * min(2*RecentWindow, 2*e.BurnIn)
	snapshots := 8 * e.Width() * min(iterations, 1+mostSnapshots(e))
	if e.KeepsW() {
		snapshots += 8 * e.Width() * watchedComponents // their rows of U
	}
	if e.IsOutside() {
		snapshots *= chains
	}
	return chains*(bookkeeping+iterations*traceBytes+chunks+recent+e.Sizes().Position) + snapshots
}

// DrawBytes is the size of a plan's draws after burn-in.
func DrawBytes(p *plan.Plan) (bytes int) {
	for _, e := range p.Entries {
		bytes += p.ChainsOf(e) * e.Draws * e.Sizes().Draw
	}
	return bytes
}

// FileBytes is about the size of a plan's file: its draws, its thinned burn-in and its traces.
func FileBytes(p *plan.Plan) int {
	bytes := DrawBytes(p)
	for _, e := range p.Entries {
		_, thinned := thinningOf(e)
		bytes += p.ChainsOf(e) * (thinned*e.Sizes().Draw + e.Iterations()*8*(plainTraces+len(e.Columns)))
	}
	return bytes
}
