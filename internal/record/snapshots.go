package record

import (
	"slices"

	"gradlab/internal/engine"
)

// snapshots are whole draws spread over the chain so far. When there are too many, every other one goes.
type snapshots struct {
	stride     int
	iterations []int
	draws      [][]float64
}

// mostSnapshots is fewer for very wide draws.
func mostSnapshots(e *engine.Entry) int {
	const fewest, most, elements = 8, 128, 1 << 21
	return min(max(elements/e.Width(), fewest), most)
}

func (s *snapshots) add(segment engine.Segment, burnIn, most int) {
	for t := range segment.Draws.Rows {
		iteration := segment.Start + t
		if iteration == burnIn {
			s.stride = 1
		}
		if iteration&(s.stride-1) != 0 {
			continue
		}
		s.iterations, s.draws = append(s.iterations, iteration), append(s.draws, slices.Clone(segment.Draws.Row(t)))
		if len(s.draws) > most {
			s.thin(iteration, burnIn)
		}
	}
}

// thin first drops those of burn-in, once it is over.
func (s *snapshots) thin(iteration, burnIn int) {
	keep := func(at int) bool { return at >= burnIn }
	if iteration < burnIn || s.iterations[0] >= burnIn {
		s.stride *= 2
		keep = func(at int) bool { return at%s.stride == 0 }
	}
	var thinned snapshots
	for i, at := range s.iterations {
		if keep(at) {
			thinned.iterations, thinned.draws = append(thinned.iterations, at), append(thinned.draws, s.draws[i])
		}
	}
	s.iterations, s.draws = thinned.iterations, thinned.draws
}

// Snapshots returns up to a hundred or so whole draws of x from the first chain, spread over its draws or over
// the latter half of burn-in so far. They leave out the prior mean, and must not be changed.
func (s *ChainSet) Snapshots() [][]float64 {
	const enough = 16
	log := s.Chains[0]
	log.mu.Lock()
	iterations, stored, done := log.snapshots.iterations, log.snapshots.draws, log.state.Iteration
	log.mu.Unlock()

	from := done / 2
	if done >= s.BurnIn+min(enough, s.Planned()) {
		from = s.BurnIn
	}
	first, _ := slices.BinarySearch(iterations, from)
	stored = stored[min(first, max(0, len(stored)-1)):]
	return s.asX(stored[max(0, len(stored)-max(enough, 2_000_000/s.Model.N())):]) // fewer of a very long x
}

// Current returns the first chain's latest x, without the prior mean, or nil before it has one.
func (s *ChainSet) Current() []float64 {
	state := s.Chains[0].State()
	switch {
	case state.Iteration == 0:
		return nil
	case s.KeepsW():
		return s.asX([][]float64{state.Position.W})[0]
	}
	return state.Position.X
}

func (s *ChainSet) asX(stored [][]float64) [][]float64 {
	if !s.KeepsW() || len(stored) == 0 {
		return stored
	}
	xs := slices.Collect(slices.Chunk(make([]float64, len(stored)*s.Model.N()), s.Model.N()))
	s.Model.NewUnrotatedEvaluator(nil).Lift(xs, stored)
	return xs
}
