package analysis

import (
	"math"
	"slices"
	"sync/atomic"

	"gradlab/internal/engine/diag"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Job is one block of components in one stage. Jobs may run in any order, and at once.
type Job func(*Scratch) error

// Scratch is the space for one job at a time. After a job that was abandoned it must be discarded.
type Scratch struct {
	Yield turn.Yield

	diag  diag.Workspace
	block []float64
	// compared says that its last job was of the second stage.
	compared bool
}

// longDraws is the number, over all chains, beyond which a job saves memory at the cost of time.
const longDraws = 1 << 16

// Clear frees the space.
func (s *Scratch) Clear() { *s = Scratch{Yield: s.Yield} }

// rowsInJob is how many of the data's rows a job takes, when a component has this many draws over all chains.
func rowsInJob(draws, fields int) int {
	const cachedElements, mostElements = 1 << 19, 1 << 23
	draws = max(1, draws)
	components := min(max(cachedElements/draws, 8), 32, mostElements/draws)
	return max(1, components/fields)
}

// Analyse starts on the final figures, from the draws that all chains have, and returns the jobs of its two stages.
// If sampled, the second is left out, and the chains are compared only at their slowest components.
// It leaves all that is costly to the jobs.
func (s *Sampler) Analyse(sampled bool) (ranking, rest []Job) {
	f, rows := s.newFinal(Components{}, s.Kept(), sampled), s.Model.Inputs.Rows
	if f.draws == 0 {
		f.explain("no draws: it stopped during burn-in")
		ranking, rows = []Job{s.job(f, 0, 0, &f.rankingLeft, s.rank)}, 0
	}
	size := rowsInJob(f.draws*len(s.Chains), s.Model.Fields)
	for top := 0; top < rows; top += size {
		bottom := min(top+size, rows)
		ranking = append(ranking, s.job(f, top, bottom, &f.rankingLeft, s.rank))
		if !sampled {
			rest = append(rest, s.job(f, top, bottom, &f.completeLeft, s.compare))
		}
	}
	if s.Data().Holdout != nil && f.draws > 0 && !sampled {
		rest = append(rest, s.holdoutJob(f))
	}
	s.final.Store(f)
	s.of.Touch()
	return ranking, rest
}

// undefinedComponents is all NaN.
func undefinedComponents(n, chains int) Components {
	c := Components{ESS: make([][]float64, chains)}
	for _, field := range []*[]float64{&c.Mean, &c.SD, &c.Response, &c.Rhat, &c.Bulk, &c.Tail, &c.MCSE, &c.Lower, &c.Upper} {
		*field = slices.Repeat([]float64{math.NaN()}, n)
	}
	for chain := range c.ESS {
		c.ESS[chain] = slices.Clone(c.Mean)
	}
	return c
}

// job hands each of the data's rows [top, bottom) to a stage.
func (s *Sampler) job(f *Final, top, bottom int, left *atomic.Int64, handle stage) Job {
	left.Add(1)
	return func(scratch *Scratch) error {
		f.allocated.Do(func() { f.Components = undefinedComponents(s.Model.N(), len(s.Chains)) })
		long := len(s.Chains)*f.draws > longDraws
		compares := left == &f.completeLeft
		if long && scratch.compared != compares {
			scratch.Clear() // the two stages use different parts of a workspace
		}
		scratch.compared, scratch.diag.Yield = compares, scratch.Yield
		defer func() { scratch.diag.Rest() }()
		if err := s.handleRows(f, top, bottom, scratch, handle); err != nil {
			return err
		}
		if left.Add(-1) > 0 {
			return nil
		}
		if long {
			scratch.Clear()
		}
		if f.Ranked() {
			s.Standing() // so that no request has to work it out
		}
		s.of.Touch()
		return nil
	}
}

func (s *Sampler) handleRows(f *Final, top, bottom int, scratch *Scratch, handle stage) error {
	if top == bottom {
		return nil
	}
	fields, length := s.Model.Fields, len(s.Chains)*f.draws
	var components []int
	for row := top; row < bottom; row++ {
		for field := range fields {
			components = append(components, field*s.Model.Inputs.Rows+row)
		}
	}
	scratch.block = slices.Grow(scratch.block[:0], len(components)*length)[:len(components)*length]
	for c, log := range s.Chains {
		chain := linalg.Dense{Rows: len(components), Cols: f.draws, Stride: length, Data: scratch.block[c*f.draws:]}
		if err := log.ReadKeptInTurns(chain, components, 0, scratch.Yield); err != nil {
			return err
		}
	}
	for k := 0; k < len(components); k += fields {
		handle(f, scratch, components[k:k+fields], split(scratch.block[k*length:][:fields*length], length))
	}
	return nil
}
