// Package race runs a plan's chains, and has them judged. It is a plain loop: a plan goes in, its draws go to a sink,
// and the figures come out. See the Example.
//
// The loop keeps its place in the record, so it can be interrupted anywhere and run again, with the same draws.
// A Controller pauses, steps and stops a race in that way. A Policy shares the machine with other work.
package race

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"gradlab/internal/analysis"
	"gradlab/internal/crash"
	"gradlab/internal/plan"
	"gradlab/internal/record"
	"gradlab/internal/record/draws"
	"gradlab/internal/target"
)

// Depth says how much of the final analysis a race gets.
type Depth int

// The depths. Their values are stored. RankingOnly compares the chains at their slowest components alone.
const (
	FullAnalysis Depth = 0
	RankingOnly  Depth = 1
	NoAnalysis   Depth = 2
)

// Options say how a race is run. With the zero value it has this machine to itself.
type Options struct {
	Depth   Depth
	Machine Machine
	Policy  Policy
	// Remote, if set, advances the chains elsewhere.
	Remote Remote
}

// Race is a plan with what its chains have made of it so far.
type Race struct {
	// Analysis may be read by any number of goroutines while the race runs.
	Analysis *analysis.Analysis

	options   Options
	entries   []*entry
	scratch   scratchRoom
	reference sharedReference
	// lengthening has one sampler at a time plan more draws, since the limits are on them all.
	lengthening sync.Mutex
	// target is what outside entries must sample, and closed says why they can have no more draws, if they cannot.
	target func() *target.Target
	closed atomic.Pointer[error]
}

// New returns a race that has not begun. Its draws will go to the sink.
func New(p *plan.Plan, sink *draws.File, options Options) *Race {
	options.Machine = options.Machine.WithDefaults()
	r := &Race{Analysis: analysis.New(record.New(p, sink)), options: options, scratch: scratchRoom{freed: make(chan struct{})}}
	r.target = sync.OnceValue(func() *target.Target { return target.Of(p) })
	r.reference.finding = make(chan struct{}, 1)
	if options.Policy == nil {
		r.options.Policy = &alone{race: r, freeCores: options.Machine.Cores}
	}
	for index, s := range r.Analysis.Samplers {
		r.entries = append(r.entries, newEntry(r, index, s))
	}
	return r
}

// Run returns when every sampler has its draws and its final figures, or the context ends. It waits for outside
// entries: see Receive.
func (r *Race) Run(ctx context.Context) error {
	o := orders{pace: r.Analysis.Spec.Pace}
	return inParallel(ctx, r.entries, func(ctx context.Context, e *entry) error { return e.runToEnd(ctx, o) })
}

// orders say how far the chains may go. With the zero value they go to their end, at full speed.
type orders struct {
	// pace caps each chain's iterations a second.
	pace float64
	// While paused, a chain goes only to the iteration that steps has for it.
	paused bool
	steps  map[*record.Log]int
	// Once stopped, the draws so far are all that there will be.
	stopped bool
}

// run does all that the orders allow.
func (r *Race) run(ctx context.Context, o orders) error {
	return inParallel(ctx, r.entries, func(ctx context.Context, e *entry) error { return e.run(ctx, o) })
}

func (r *Race) hasEntry(that func(*entry) bool) bool { return slices.ContainsFunc(r.entries, that) }

// HasDrawsLeft says whether any chain of ours is short of its planned length.
func (r *Race) HasDrawsLeft() bool {
	return r.hasEntry(func(e *entry) bool { return e.mayMove(orders{}) })
}

// inParallel gives each item a goroutine, and returns the first error once all have ended.
func inParallel[T any](ctx context.Context, items []T, do func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, item := range items {
		group.Go(func() error { return crash.Guard(func() error { return do(ctx, item) }) })
	}
	return group.Wait()
}

// together is inParallel for jobs that differ.
func together(ctx context.Context, jobs ...func(context.Context) error) error {
	return inParallel(ctx, jobs, func(ctx context.Context, job func(context.Context) error) error { return job(ctx) })
}
