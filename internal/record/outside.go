package record

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/phrase"
	"gradlab/internal/trace"
)

// Ending says why an outside entry waits for no more draws, though its chains have room. The values are stored.
type Ending string

// The endings.
const (
	NotEnded Ending = ""
	// EndedByProgram: its program said that it had finished, or failed.
	EndedByProgram Ending = "program"
	EndedBySilence Ending = "silence"
	EndedByStop    Ending = "stop"
)

// Posting is what is known of an outside entry as a whole.
type Posting struct {
	Ending Ending
	// Error is the cause that its program gave for ending, if any.
	Error string
	// Notes came with its draws. MaxDepth is its limit on tree depth, or 0.
	Notes    []string
	MaxDepth int
}

// Posting is the zero value for an entry of ours.
func (s *ChainSet) Posting() Posting { return *cmp.Or(s.posting.Load(), &Posting{}) }

// SetPosting serves one goroutine at a time.
func (s *ChainSet) SetPosting(p Posting) {
	s.posting.Store(&p)
	s.record.Touch()
}

// DeclaredChains are all of the entry's, of which Chains may be some: see WithChains.
func (s *ChainSet) DeclaredChains() []*Log { return s.declared }

// Number is the chain's place among those that were declared, from 1.
func (l *Log) Number() int { return 1 + slices.Index(l.set.declared, l) }

func (s *ChainSet) isFull() bool {
	return !slices.ContainsFunc(s.declared, func(l *Log) bool { return l.State().Iteration < s.Iterations() })
}

// Awaited says that this is an outside entry whose draws are still to come.
func (s *ChainSet) Awaited() bool {
	return s.IsOutside() && s.Posting().Ending == NotEnded && !s.isFull()
}

// CountedChains are those that the entry is judged by. Figures need chains of one length, so all are cut to the shortest,
// and another program's may be far from level. A short chain may be the one that is stuck, so the shortest are left out
// only where they would cost over a quarter of the draws that can be had. A copy of another is left out too.
func (s *ChainSet) CountedChains() []*Log {
	if !s.IsOutside() {
		return s.declared
	}
	lengths := make([]int, len(s.declared))
	for c, log := range s.declared {
		lengths[c] = log.State().Iteration
	}
	sorted, skipped := slices.Sorted(slices.Values(lengths)), s.BurnIn
	if slices.Max(sorted) <= s.BurnIn {
		skipped = 0
	}
	total := func(place int) int { return (len(sorted) - place) * (sorted[place] - skipped) }
	best, shortest := 0, 0
	for place := range sorted {
		best = max(best, total(place))
	}
	for 4*total(shortest) < 3*best {
		shortest++
	}
	var counted []*Log
	for c, log := range s.declared {
		if lengths[c] >= sorted[shortest] {
			counted = append(counted, log)
		}
	}
	return distinct(counted)
}

// WithChains views some of the entry's chains as if they were all. They go on growing.
func (s *ChainSet) WithChains(chains []*Log) *ChainSet {
	view := *s
	view.Chains = chains
	return &view
}

// counted is the view of its CountedChains.
func (s *ChainSet) counted() *ChainSet { return s.WithChains(s.CountedChains()) }

// Reports says whether an entry has values of one of its statistics. An outside one may not.
func (s *ChainSet) Reports(statistic string) bool {
	column := s.ColumnOf(statistic, 0)
	return column >= 0 && (!s.IsOutside() || slices.ContainsFunc(s.Chains, func(l *Log) bool {
		series := l.Traces().Columns[column]
		return len(series) > 0 && !math.IsNaN(series[len(series)-1])
	}))
}

// OtherTarget says how an outside entry's log densities show that it sampled another target, or is empty.
func (s *ChainSet) OtherTarget() (cause string) {
	for _, log := range s.declared {
		cause = cmp.Or(cause, log.State().Received.Mismatch)
	}
	return cause
}

// EndingInWords says why an outside entry has ended. It is empty if it has not, or its program ended it without fault.
func (s *ChainSet) EndingInWords() string {
	switch p := s.Posting(); {
	case p.Error != "":
		return "its program ended with an error: " + p.Error
	case p.Ending == EndedBySilence:
		return "its program fell silent"
	case p.Ending == EndedByStop:
		return "the run was stopped"
	}
	return ""
}

// lackOfDraws is the failure of an outside entry that has ended with none.
func (s *ChainSet) lackOfDraws() string {
	if s.Posting().Ending == NotEnded {
		return ""
	}
	lack := "no draws came"
	if counted := s.counted(); counted.Kept() > 0 {
		return ""
	} else if counted.Done() > 0 {
		lack = fmt.Sprintf("no draws came after its burn-in of %s", phrase.Counted(s.BurnIn, "iteration"))
	}
	return lack + " before " + cmp.Or(s.EndingInWords(), "it was ended")
}

// reportedBy is what a chain of an outside entry spent on the iterations that all have, in proportion to its own.
func reportedBy(c engine.Chain, done int) trace.Spent {
	part, unknown := float64(done)/float64(c.Iteration), math.NaN()
	return trace.Spent{Iterations: done, Seconds: part * c.Seconds, Evaluations: part * spentBy(c).Evaluations, Products: unknown, Factorisations: unknown}
}
