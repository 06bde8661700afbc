package analysis

import (
	"fmt"
	"slices"
	"strconv"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// Counted returns the sampler as it is judged now: itself, or for an outside entry whose chains are far from level or
// repeat each other, a view of its record.CountedChains. A view keeps its chains, and its Final is its own.
func (s *Sampler) Counted() *Sampler {
	if !s.IsOutside() || len(s.Chains) < len(s.DeclaredChains()) {
		return s
	}
	s.viewMu.Lock()
	defer s.viewMu.Unlock()
	switch chains := s.CountedChains(); {
	case len(chains) == len(s.Chains):
		return s
	case s.view == nil || !slices.Equal(chains, s.view.Chains):
		s.view = &Sampler{ChainSet: s.WithChains(chains), of: s.of}
	}
	return s.view
}

// Counted returns the run with each of its Samplers as it is judged now. Whatever reads their chains or final figures
// takes this first, and takes it afresh each time.
func (run *Analysis) Counted() *Analysis {
	if !run.Spec.HasOutside() {
		return run
	}
	view := *run
	view.Samplers = nil
	for _, s := range run.Samplers {
		view.Samplers = append(view.Samplers, s.Counted())
	}
	return &view
}

// outsideNotes say what came with an outside entry's draws, how it ended, and which of its draws count.
func (s *Sampler) outsideNotes() []string {
	notes := slices.Clone(s.Posting().Notes)
	if s.Failure() != "" {
		return notes
	}
	if why := s.EndingInWords(); why != "" {
		notes = append(notes, "it has the draws that came before "+why)
	}
	var lengths, counted, copies []string
	level := true
	for _, log := range s.DeclaredChains() {
		kept := max(0, log.State().Iteration-s.BurnIn)
		lengths, level = append(lengths, num.Count(kept)), level && kept == s.Kept()
		if slices.Contains(s.Chains, log) {
			counted = append(counted, strconv.Itoa(log.Number()))
		} else if log.Original(s.Chains) != nil {
			copies = append(copies, strconv.Itoa(log.Number()))
		}
	}
	if copies != nil {
		notes = append(notes, fmt.Sprintf("it is judged without %s, whose draws repeat another chain's; give each chain its own seed", chainsNumbered(copies)))
	}
	if level {
		return notes
	}
	which := "each"
	if len(counted) < len(lengths) {
		which = chainsNumbered(counted)
	}
	return append(notes, fmt.Sprintf("its chains have %s draws, so it is judged by the first %s of %s, and charged for those in proportion",
		phrase.And(lengths), num.Count(s.Kept()), which))
}

func chainsNumbered(numbers []string) string {
	if len(numbers) == 1 {
		return "chain " + numbers[0]
	}
	return "chains " + phrase.And(numbers)
}

// Awaited lists the outside entries whose draws are still to come.
func (run *Analysis) Awaited() (labels []string) {
	for _, s := range run.ChainSets {
		if s.Awaited() {
			labels = append(labels, s.Label)
		}
	}
	return labels
}
