package engine

import (
	"slices"
	"sync"
	"time"

	"gradlab/internal/engine/adapt"
	"gradlab/internal/engine/clock"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/linalg"
)

// Segment is what a chain did in consecutive iterations.
type Segment struct {
	// Start counts the iterations before it.
	Start int
	// For each iteration: the log-likelihood after it, its δ, and its probability of acceptance.
	F, Delta, Alpha []float64
	// Draws has a row for each iteration: w or x, as the entry says.
	Draws linalg.Dense
	// Columns has a row for each iteration too, with a value for each of the entry's.
	Columns linalg.Dense
}

// first returns the segment's first k iterations.
func (s Segment) first(k int) Segment {
	return Segment{s.Start, s.F[:k], s.Delta[:k], s.Alpha[:k], s.Draws.RowRange(0, k), s.Columns.RowRange(0, k)}
}

// Stepper advances chains of one entry. It holds scratch space only, so a new one serves as well as an old one.
// It serves one goroutine at a time.
type Stepper struct {
	// Yield is called within long iterations, whose time leaves it out. If it abandons one, the stepper must be discarded.
	Yield linalg.Yield

	entry      *Entry
	transition sampler.Transition
	adapters   []adapt.Adapter
	keepsW     bool
	sizes      Sizes
	clock      clock.Clock
	// tick is the step of a blurred clock, or 0.
	tick time.Duration
	// stream identifies the chain that it last returned, which is the one that its caches hold.
	stream random.Source
	// space is the memory of the last segment.
	space *[]float64
	// waited is the time in Yield that the clock has counted, and waits is how often it counted any.
	waited time.Duration
	waits  int
}

// timekeeper is a transition with a clock of its own. Tests use it to fake the time.
type timekeeper interface {
	Now() time.Duration
	Tick() time.Duration
}

// NewStepper returns a stepper for the entry's chains.
func (e *Entry) NewStepper() *Stepper {
	return &Stepper{entry: e, adapters: e.adapters(), keepsW: e.KeepsW(), sizes: e.Sizes(), clock: clock.Thread, tick: clock.Tick()}
}

// Tick is the step of its clock if that is blurred, and else 0.
func (s *Stepper) Tick() time.Duration { return s.tick }

// prepareCaches sees that a chain's set-up is timed exactly once, whichever steppers advance it. A new chain starts
// with empty caches. For one that another stepper has advanced, they are refilled before the clock starts.
func (s *Stepper) prepareCaches(chain Chain, w *sampler.Walker) {
	starting := chain.Iteration == 0
	if starting || s.transition == nil {
		s.transition = s.entry.Sampler.New(s.entry.Model.NewEvaluator(s.yield), s.entry.Options)
		if own, ok := s.transition.(timekeeper); ok {
			s.clock, s.tick = own.Now, own.Tick()
		}
	}
	if resumer, ok := s.transition.(sampler.Resumer); ok && !starting && s.stream != chain.Random {
		resumer.Resume(w)
	}
}

func (s *Stepper) yield() {
	if s.Yield == nil || (!clock.ThreadCountsWaiting && s.tick == 0) {
		s.Yield.Now()
		return
	}
	if waited := s.clock.Time(s.Yield.Now); waited > 0 {
		s.waited, s.waits = s.waited+waited, s.waits+1
	}
}

// Advance returns the state that follows k more iterations of a chain, and what it did. The draws do not depend on how
// iterations are cut into calls. The given state is left as it was, and the segment lasts until the next call, or Rest.
// A step that fails cuts the segment short, and gives the chain its Failure.
func (s *Stepper) Advance(chain Chain, k int) (Chain, Segment) {
	segment := s.prepareSegment(chain.Iteration, k)
	next := s.advance(chain, k, &segment)
	if next.Failure != "" {
		segment = segment.first(next.Iteration - chain.Iteration)
	}
	return next, segment
}

// retime makes k iterations only for their time and its blur. It leaves the last segment as it is.
func (s *Stepper) retime(chain Chain, k int) (seconds, blur float64) {
	oneRow := s.carveSegment(linalg.NewDense(1, s.sizes.Segment(1)/8).Data, chain.Iteration, 1)
	next := s.advance(chain, k, &oneRow)
	return next.Seconds - chain.Seconds, next.Blur - chain.Blur
}

// advance writes any iterations that the segment has no room for over its last row.
func (s *Stepper) advance(chain Chain, k int, segment *Segment) Chain {
	e, next := s.entry, chain.clone()
	w := &sampler.Walker{Position: next.Position, State: next.Learnt, Theta: next.Theta, Noise: &next.Random, FromPrior: e.FromPrior}
	s.prepareCaches(chain, w)

	s.waited, s.waits = 0, 0
	took := s.clock.Time(func() {
		if chain.Iteration == 0 {
			s.transition.Start(w)
			next.Work = w.Report.Work
		}
		for t := range k {
			s.transition.Step(w)
			if w.Report.Failure != nil {
				return
			}
			s.trace(segment, min(t, len(segment.F)-1), w)
			next.count(e, w)
			if next.Iteration <= e.BurnIn {
				s.learn(w, next.Iteration)
			}
		}
	})
	if w.Report.Failure != nil {
		next.Failure = w.Report.Failure.Error()
	}

	next.Position, next.Learnt, next.Theta = w.Position, w.State, w.Theta
	next.charge(e, chain, (took - s.waited).Seconds(), float64(1+s.waits)*s.tick.Seconds())
	s.stream = next.Random
	return next
}

// trace writes a walker's last step as row t of its segment.
func (s *Stepper) trace(segment *Segment, t int, w *sampler.Walker) {
	segment.F[t], segment.Delta[t], segment.Alpha[t] = w.F, w.Delta, w.Report.Alpha
	if s.keepsW {
		copy(segment.Draws.Row(t), w.W)
	} else {
		copy(segment.Draws.Row(t), w.X)
	}
	if len(s.entry.Columns) == 0 {
		return
	}
	row := segment.Columns.Row(t)
	at := copy(row, w.Theta)
	for _, statistic := range s.entry.Sampler.Statistics {
		fields := s.entry.FieldsOf(statistic)
		if copy(row[at:at+fields], statistic.Of(w)) < fields {
			panic("the sampler declares the statistic " + statistic.Name + ", and did not report it")
		}
		at += fields
	}
}

// learn shows the adapters a walker's last step.
func (s *Stepper) learn(w *sampler.Walker, iteration int) {
	step := adapt.Step{Iteration: iteration, BurnIn: s.entry.BurnIn, Point: &w.Point, Alpha: w.Report.Alpha, Statistics: w.Report.Statistics}
	for _, adapter := range s.adapters {
		adapter.Learn(&w.State, step)
	}
}

// spaces are shared, since a class has hundreds of steppers and only a few at work.
var spaces = sync.Pool{New: func() any { return new([]float64) }}

// Rest gives up the memory of the last segment, and Yield.
func (s *Stepper) Rest() {
	const largestShared = 1 << 20
	if s.space != nil && len(*s.space) <= largestShared {
		spaces.Put(s.space)
	}
	s.space, s.Yield = nil, nil
}

func (s *Stepper) prepareSegment(start, k int) Segment {
	if s.space == nil {
		s.space = spaces.Get().(*[]float64)
	}
	if needed := s.sizes.Segment(k) / 8; len(*s.space) < needed {
		*s.space = linalg.NewDense(1, needed).Data
		clear(*s.space) // which has the system supply its pages now, and not on the chain's clock
	}
	return s.carveSegment(*s.space, start, k)
}

func (s *Stepper) carveSegment(space []float64, start, k int) Segment {
	draws, space := linalg.Carve(space, k, s.entry.Width())
	columns, space := linalg.Carve(space, k, len(s.entry.Columns))
	traces, _ := linalg.Carve(space, 3, k)
	return Segment{start, slices.Clip(traces.Row(0)), slices.Clip(traces.Row(1)), slices.Clip(traces.Row(2)), draws, columns}
}
