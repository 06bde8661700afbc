package race

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"strconv"

	"gradlab/internal/engine"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/outside"
	"gradlab/internal/phrase"
	"gradlab/internal/plan"
	"gradlab/internal/predict"
	"gradlab/internal/record"
	"gradlab/internal/reference"
)

const (
	gib = 1 << 30
	// DefaultMemory leaves room within 4 GiB for the caches and the collector.
	DefaultMemory = 3 * gib
	// DrawMemory is how many bytes of draws are usually kept in memory before they spill to disk.
	DrawMemory = 512 << 20
)

// maxDrawBytes bounds a run's draws, which go to disk.
func maxDrawBytes() int {
	if phrase.InBrowser {
		return gib / 2
	}
	return 32 * gib
}

// Machine is what a race is sized for, and held to.
type Machine struct {
	// Memory is in bytes, for all work together.
	Cores, Memory int
	// Saves says that runs have checkpoints.
	Saves bool
}

// WithDefaults fills in all the cores, and DefaultMemory.
func (m Machine) WithDefaults() Machine {
	m.Cores, m.Memory = cmp.Or(m.Cores, runtime.GOMAXPROCS(0)), cmp.Or(m.Memory, DefaultMemory)
	return m
}

// MemoryOfOneRun leaves room for its prior and its data.
func (m Machine) MemoryOfOneRun() int { return m.Memory * 5 / 6 }

// Size is the most memory that a run takes, apart from its prior and its data, which runs share.
type Size struct {
	// Kept is its record and its final figures, and Work is what its chains and its analysis take on top.
	Kept, Work int
	// Scratch is the part of Work that one task of the analysis takes.
	Scratch int
	// Saving is for the moments when a checkpoint is written.
	Saving int
}

// Total is the most that the run holds at once.
func (s Size) Total() int { return s.Kept + s.Work + s.Saving }

// SizeOf adds up what each part says that it takes.
func (m Machine) SizeOf(p *plan.Plan) Size {
	size := Size{Kept: record.Bytes(p), Scratch: scratchBytes(p)}
	size.Work = size.Scratch + 3*8*p.Model.N() // and the sorts that sum up the figures
	moving, mostMoving := 0, 0
	for _, e := range p.Entries {
		summary := summarySize(p, e)
		size.Kept += summary.Figures
		size.Work += summary.Tasks + p.ChainsOf(e)*e.Sizes().Stepper
		if e.Sampler.Source != "" {
			size.Work += checkBytes
		}
		if e.IsOutside() { // a batch is work of its own, and is sized when it comes
			size.Kept += outside.ReaderBytes(e)
			size.Work += reference.MeasureBytes(p.Model, p.ChainsOf(e))
			continue
		}
		moving, mostMoving = moving+p.ChainsOf(e)*movingBytes(e), max(mostMoving, movingBytes(e))
	}
	size.Work += min(moving, m.Cores*mostMoving)
	if p.Spec.HasOutside() { // it outlasts the work, while draws are awaited
		size.Kept += newReference(p).Bytes()
	}
	if m.Saves {
		const copies = 3 // the encoder's growing buffer, its result and the database's
		size.Saving = copies * checkpointBytes(p)
	}
	return size
}

func summarySize(p *plan.Plan, e *engine.Entry) judge.Size {
	size := judge.SizeOf(p.ChainsOf(e), e.Draws, p.Model.Inputs.Rows, p.Model.Fields)
	if e.IsOutside() {
		size.Figures += judge.ProfileBytes(p.Model.N() + p.Model.Rank())
	}
	return size
}

// scratchBytes is the most that any task of a plan's analysis takes.
func scratchBytes(p *plan.Plan) (most int) {
	for _, e := range p.Entries {
		bytes := summarySize(p, e).Scratch
		if p.Data.Holdout != nil {
			bytes += predict.SamplingBytes(e, p.ChainsOf(e), e.Draws)
		}
		most = max(most, bytes)
	}
	return most
}

// movingBytes is what a chain holds only while it is advanced. Small segments come from a pool that the cores share.
func movingBytes(e *engine.Entry) int {
	if k := longestSegment(e, localSegments); k*linalg.Pad(e.Width()) > localSegments.elements {
		return e.Sizes().Position + e.Sizes().Segment(min(k, e.Iterations()))
	}
	return e.Sizes().Position
}

func checkpointBytes(p *plan.Plan) (bytes int) {
	for _, e := range p.Entries {
		bytes += summarySize(p, e).Figures + p.ChainsOf(e)*e.Sizes().Position
	}
	return bytes * 9 / 8 // each number has a tag
}

// DiskOf is what a run takes in a store, apart from its prior and its data.
func DiskOf(p *plan.Plan) int {
	const perChain = 2 << 20 // which covers the thinned burn-in, traces and checkpoint of most
	chains := 0
	for _, e := range p.Entries {
		chains += p.ChainsOf(e)
	}
	return max(record.DrawBytes(p)+perChain*chains, record.FileBytes(p)+checkpointBytes(p))
}

// RestingBytes is what the race holds while it computes nothing.
func (r *Race) RestingBytes() int {
	bytes := r.Analysis.Bytes() + r.referenceBytes()
	for _, e := range r.entries {
		if e.Final() != nil {
			bytes += summarySize(r.Analysis.Plan, e.Entry).Figures
		}
	}
	return bytes
}

// StoppedSize is what the race needs if it makes no more draws.
func (r *Race) StoppedSize() Size {
	longest, kept := 1, r.Analysis.Bytes()
	for _, e := range r.entries {
		longest, kept = max(longest, e.Counted().Kept()), kept+summarySize(r.Analysis.Plan, e.Entry).Figures
	}
	size := r.options.Machine.SizeOf(r.Analysis.WithLength(longest))
	size.Kept = kept
	if r.hasEntry((*entry).awaitsReference) {
		size.Kept += newReference(r.Analysis.Plan).Bytes()
	}
	return size
}

// InGiB writes a size for a message, rounded up. A browser's limits are too small for that unit.
func InGiB(bytes int) string {
	if phrase.InBrowser && bytes < gib {
		return fmt.Sprintf("%.0f MiB", math.Ceil(float64(bytes)/(1<<20)))
	}
	return strconv.FormatFloat(math.Ceil(100*float64(bytes)/gib)/100, 'f', -1, 64) + " GiB"
}

// WhatToLower names the field that can bring a plan within some memory, and says how.
func (m Machine) WhatToLower(p *plan.Plan, memoryOf func(Size) int, limit int) (field, advice string) {
	const fewDraws = 100
	if memoryOf(m.SizeOf(p.WithLength(fewDraws))) <= limit {
		return "draws", "lower draws, burn_in or chains"
	}
	return "samplers", "lower chains, or use fewer samplers, rows or classes"
}

// CheckSize refuses a plan that passes the limits on one run's memory and draws.
func (m Machine) CheckSize(p *plan.Plan) error {
	if bytes, limit := m.SizeOf(p).Total(), m.MemoryOfOneRun(); bytes > limit {
		field, advice := m.WhatToLower(p, Size.Total, limit)
		return plan.Mistake(field, "this run needs %s of memory or more, and %s", InGiB(bytes), phrase.Limit(InGiB(limit), advice))
	}
	if bytes := record.DrawBytes(p); bytes > maxDrawBytes() {
		return plan.Mistake("draws", "they would take %s of memory and disk or more, and %s", InGiB(bytes), phrase.Limit(InGiB(maxDrawBytes()), "lower draws or chains"))
	}
	return nil
}

// CheckMemory refuses other work that passes a limit.
func CheckMemory(bytes, limit int) error {
	if bytes > limit {
		return fmt.Errorf("this needs %s of memory, and %s", InGiB(bytes), phrase.Limit(InGiB(limit), "use fewer rows, inputs, classes or draws"))
	}
	return nil
}
