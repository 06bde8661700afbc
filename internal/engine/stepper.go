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
	// streams identify the chains that it last returned, which are those that its caches hold.
	streams []random.Source
	// space is the memory of the last segments.
	space *[]float64
	// waited is the time in Yield that the clock has counted.
	waited time.Duration
}

// timekeeper is a transition with a clock of its own. Tests use it to fake the time.
type timekeeper interface{ Now() time.Duration }

// NewStepper returns a stepper for the entry's chains.
func (e *Entry) NewStepper() *Stepper {
	return &Stepper{entry: e, adapters: e.adapters(), keepsW: e.KeepsW(), sizes: e.Sizes(), clock: clock.Thread}
}

// prepareCaches sees that a chain's set-up is timed exactly once, whichever steppers advance it. A new chain starts
// with empty caches. For one that another stepper has advanced, they are refilled before the clock starts.
func (s *Stepper) prepareCaches(chains []Chain, walkers []*sampler.Walker) {
	starting := chains[0].Iteration == 0
	if starting || s.transition == nil {
		s.transition = s.entry.Sampler.New(s.entry.Model.NewEvaluator(s.yield), s.entry.Options)
		if own, ok := s.transition.(timekeeper); ok {
			s.clock = own.Now
		}
	}
	if resumer, ok := s.transition.(sampler.Resumer); ok && !starting && !slices.Equal(s.streams, streamsOf(chains)) {
		resumer.Resume(walkers)
	}
}

func streamsOf(chains []Chain) (streams []random.Source) {
	for _, c := range chains {
		streams = append(streams, c.Random)
	}
	return streams
}

func (s *Stepper) yield() {
	if clock.ThreadCountsWaiting {
		s.waited += s.clock.Time(s.Yield.Now)
		return
	}
	s.Yield.Now()
}

// Advance returns the states that follow k more iterations of chains that are at the same iteration, and what each did.
// Chains that go together share each pass over U, which is faster, and share the time equally. The draws do not depend on
// which go together, nor on how iterations are cut into calls. The given states are left as they were, and the segments
// last until the next call, or Rest.
func (s *Stepper) Advance(chains []Chain, k int) ([]Chain, []Segment) {
	e := s.entry
	next, walkers := make([]Chain, len(chains)), make([]*sampler.Walker, len(chains))
	for i, c := range chains {
		next[i] = c.clone()
		walkers[i] = &sampler.Walker{Position: next[i].Position, State: next[i].Learnt, Theta: next[i].Theta, Noise: &next[i].Random, FromPrior: e.FromPrior}
	}
	segments := s.prepareSegments(len(chains), chains[0].Iteration, k)
	s.prepareCaches(chains, walkers)

	s.waited = 0
	took := s.clock.Time(func() {
		if chains[0].Iteration == 0 {
			s.transition.Start(walkers)
			for i, w := range walkers {
				next[i].Work = w.Report.Work
			}
		}
		for t := range k {
			s.transition.Step(walkers)
			for i, w := range walkers {
				s.trace(&segments[i], t, w)
				next[i].count(e, w)
				if next[i].Iteration <= e.BurnIn {
					s.learn(w, next[i].Iteration)
				}
			}
		}
	})

	seconds, inBurnIn := (took-s.waited).Seconds()/float64(len(chains)), min(max(e.BurnIn-chains[0].Iteration, 0), k)
	for i, w := range walkers {
		next[i].Position, next[i].Learnt, next[i].Theta = w.Position, w.State, w.Theta
		next[i].Seconds += seconds
		next[i].BurnInSeconds += seconds * float64(inBurnIn) / float64(max(k, 1))
	}
	s.streams = streamsOf(next)
	return next, segments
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

// Rest gives up the memory of the last segments, and Yield.
func (s *Stepper) Rest() {
	const largestShared = 1 << 20
	if s.space != nil && len(*s.space) <= largestShared {
		spaces.Put(s.space)
	}
	s.space, s.Yield = nil, nil
}

func (s *Stepper) prepareSegments(chains, start, k int) []Segment {
	if s.space == nil {
		s.space = spaces.Get().(*[]float64)
	}
	if needed := chains * s.sizes.Segment(k) / 8; len(*s.space) < needed {
		*s.space = linalg.NewDense(1, needed).Data
		clear(*s.space) // which has the system supply its pages now, and not on the chain's clock
	}
	segments, space := make([]Segment, chains), *s.space
	for i := range segments {
		var draws, columns, traces linalg.Dense
		draws, space = linalg.Carve(space, k, s.entry.Width())
		columns, space = linalg.Carve(space, k, len(s.entry.Columns))
		traces, space = linalg.Carve(space, 3, k)
		segments[i] = Segment{start, slices.Clip(traces.Row(0)), slices.Clip(traces.Row(1)), slices.Clip(traces.Row(2)), draws, columns}
	}
	return segments
}
