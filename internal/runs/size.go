package runs

import (
	"math"
	"strconv"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

const (
	gib = 1 << 30
	// maxDrawBytes bounds a run's draws, which go to disk.
	maxDrawBytes = 32 * gib
)

// size is the most memory that a run takes, apart from its prior and its data, which runs share.
type size struct {
	// kept is its record and its final figures, and work is what its chains and its analysis take on top.
	kept, work int
	// scratch is the part of work that one job of the analysis takes.
	scratch int
	// saving is for the moments when a checkpoint is written.
	saving int
}

func (s size) total() int { return s.kept + s.work + s.saving }

// charged is what counts against a quota.
func (s size) charged() int { return s.kept + s.work }

func (s *scheduler) sizeOf(p *plan.Plan) size {
	of := size{kept: record.Bytes(p) + analysis.FinalBytes(p), scratch: analysis.ScratchBytes(p)}
	of.work = of.scratch + analysis.QueueBytes(p)
	moving, mostMoving := 0, 0
	for _, e := range p.Entries {
		of.work += p.Chains * e.StepperBytes()
		bytes := movingBytes(e)
		moving, mostMoving = moving+p.Chains*bytes, max(mostMoving, bytes)
	}
	of.work += min(moving, s.workers*mostMoving)
	if s.saves {
		const copies = 3 // the encoder's growing buffer, its result and the database's
		of.saving = copies * checkpointBytes(p)
	}
	return of
}

// movingBytes is what a chain holds only while it is advanced. Small segments come from a pool that the cores share.
func movingBytes(e *engine.Entry) int {
	if k := longestSegment(e, localSegments); k*linalg.Pad(e.Width()) > localSegments.elements {
		return e.PositionBytes() + e.SegmentBytes(min(k, e.Iterations()))
	}
	return e.PositionBytes()
}

func checkpointBytes(p *plan.Plan) int {
	bytes := analysis.FinalBytes(p)
	for _, e := range p.Entries {
		bytes += p.Chains * e.PositionBytes()
	}
	return bytes * 9 / 8 // each number has a tag
}

// shrinkToWhatIsDone spares a run that is stopped while it waits the room for all that it was to do.
func (r *Run) shrinkToWhatIsDone() {
	longest := 1
	for _, s := range r.Record.ChainSets {
		longest = max(longest, s.Kept())
	}
	shrunk := r.scheduler.sizeOf(r.Record.WithLength(longest))
	shrunk.kept = r.Record.Bytes() + analysis.FinalBytes(r.Record.Plan)
	if !r.lease.working && shrunk.total() < r.size.total() {
		r.size = shrunk
	}
}

// restingBytes is what the run holds while it computes nothing.
func (r *Run) restingBytes() int { return r.Record.Bytes() + r.Analysis.Bytes() }

// diskOf is what a run takes in the store, apart from its prior and its data.
func diskOf(p *plan.Plan) int {
	const perChain = 2 << 20 // which covers the thinned burn-in, traces and checkpoint of most
	return max(record.DrawBytes(p)+perChain*p.Chains*len(p.Entries), record.FileBytes(p)+checkpointBytes(p))
}

func inGiB(bytes int) string {
	return strconv.FormatFloat(math.Ceil(100*float64(bytes)/gib)/100, 'f', -1, 64) + " GiB"
}

// whatToLower names the field that can bring a plan within some memory, and says how.
func (s *scheduler) whatToLower(p *plan.Plan, memoryOf func(size) int, limit int) (field, advice string) {
	const fewDraws = 100
	if memoryOf(s.sizeOf(p.WithLength(fewDraws))) <= limit {
		return "draws", "lower draws, burn_in or chains"
	}
	return "samplers", "lower chains, or use fewer samplers, rows or classes"
}

// checkSize refuses a plan that passes the limits on one run's memory and draws.
func (s *scheduler) checkSize(p *plan.Plan) error {
	if bytes, limit := s.sizeOf(p).total(), s.memoryOfOneRun(); bytes > limit {
		field, advice := s.whatToLower(p, size.total, limit)
		return plan.Mistake(field, "this run needs %s of memory or more, and the limit is %s; %s", inGiB(bytes), inGiB(limit), advice)
	}
	if bytes := record.DrawBytes(p); bytes > maxDrawBytes {
		return plan.Mistake("draws", "they would take %s of memory and disk or more, and the limit is %s; lower draws or chains", inGiB(bytes), inGiB(maxDrawBytes))
	}
	return nil
}
