package engine

import (
	"time"

	"gradlab/internal/engine/clock"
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
	// Hyper has a row for each iteration too, with the entry's HyperColumns.
	Hyper linalg.Dense
}

// Stepper advances chains of one entry. It holds scratch space only, so a new one serves as well as an old one.
// It serves one goroutine at a time.
type Stepper struct {
	entry    *Entry
	kernel   sampler.Kernel
	clock    clock.Clock
	segments []Segment
}

// timekeeper is a kernel that is timed by a clock of its own, as a test's is.
type timekeeper interface{ Now() time.Duration }

// NewStepper returns a stepper for the entry's chains.
func (e *Entry) NewStepper() *Stepper {
	s := &Stepper{entry: e, kernel: e.Sampler.New(e.Model.NewTarget(), e.Options), clock: clock.Thread}
	if own, ok := s.kernel.(timekeeper); ok {
		s.clock = own.Now
	}
	return s
}

// Advance returns the states that follow k more iterations of chains that are level with each other, and what each did.
// The draws do not depend on how iterations are cut into calls, nor on which chains go together; the chains share the
// time equally. The given states are left as they were, and the segments last until the next call.
func (s *Stepper) Advance(chains []Chain, k int) ([]Chain, []Segment) {
	e, keepsW := s.entry, s.entry.KeepsW()
	next, walkers := make([]Chain, len(chains)), make([]*sampler.Walker, len(chains))
	for i, c := range chains {
		next[i] = c.clone()
		walkers[i] = &sampler.Walker{
			Position: next[i].Position, Delta: c.Delta, Theta: next[i].Theta, Kappa: next[i].Kappa, Noise: &next[i].Random,
			FromPrior: e.FromPrior, FactorisedAt: next[i].FactorisedAt,
		}
	}
	segments := s.prepareSegments(len(chains), chains[0].Iteration, k)

	took := s.clock.Time(func() {
		if chains[0].Iteration == 0 {
			s.kernel.Start(walkers)
			for i, w := range walkers {
				next[i].Work = w.Report.Work
			}
		}
		for t := range k {
			s.kernel.Step(walkers)
			for i, w := range walkers {
				segment, draw := &segments[i], w.X
				if keepsW {
					draw = w.W
				}
				segment.F[t], segment.Delta[t], segment.Alpha[t] = w.F, w.Delta, w.Report.Alpha
				copy(segment.Draws.Row(t), draw)
				for field, theta := range w.Theta {
					copy(segment.Hyper.Row(t)[HyperColumn(field, 0):], []float64{theta[0], theta[1], w.Kappa[field]})
				}
				next[i].observe(e, w)
			}
		}
	})

	seconds, inBurnIn := took.Seconds()/float64(len(chains)), min(max(e.BurnIn-chains[0].Iteration, 0), k)
	for i, w := range walkers {
		next[i].Position, next[i].Delta, next[i].Theta, next[i].FactorisedAt = w.Position, w.Delta, w.Theta, w.FactorisedAt
		next[i].Seconds += seconds
		next[i].BurnInSeconds += seconds * float64(inBurnIn) / float64(max(k, 1))
	}
	return next, segments
}

func (s *Stepper) prepareSegments(chains, start, k int) []Segment {
	if len(s.segments) < chains || s.segments[0].Draws.Rows < k {
		s.segments = make([]Segment, chains)
		for i := range s.segments {
			s.segments[i] = Segment{
				0, make([]float64, k), make([]float64, k), make([]float64, k),
				linalg.NewDense(k, s.entry.Width()), linalg.NewDense(k, s.entry.HyperColumns()),
			}
		}
	}
	segments := make([]Segment, chains)
	for i, buffer := range s.segments[:chains] {
		segments[i] = Segment{start, buffer.F[:k], buffer.Delta[:k], buffer.Alpha[:k], buffer.Draws.RowRange(0, k), buffer.Hyper.RowRange(0, k)}
	}
	return segments
}
