package viz

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/judge"
	"gradlab/internal/phrase"
)

// These say why a plot lacks an outside entry, which has only what its program has sent.

// counted returns the samplers with the chains that they are judged by now.
func (b *Board) counted() []*analysis.Sampler { return b.Counted().Samplers }

// outsideWhere lists the outside entries of which something holds.
func outsideWhere(samplers []*analysis.Sampler, holds func(*analysis.Sampler) bool) (labels []string) {
	for _, s := range samplers {
		if s.IsOutside() && holds(s) {
			labels = append(labels, s.Label)
		}
	}
	return labels
}

// naming puts some labels into a sentence. With none, there is no sentence.
func naming(format string, labels []string) string {
	if labels == nil {
		return ""
	}
	return fmt.Sprintf(format, phrase.And(labels))
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(strings.Fields(strings.Join(all, " ")), " ")
}

func hasSentNothing(s *analysis.Sampler) bool { return s.IsOutside() && s.Counted().Done() == 0 }

// drawless names the outside entries that have no draws from after burn-in.
func drawless(samplers []*analysis.Sampler) string {
	awaited := outsideWhere(samplers, func(s *analysis.Sampler) bool { return s.Counted().Kept() == 0 && s.Awaited() })
	ended := outsideWhere(samplers, func(s *analysis.Sampler) bool { return s.Counted().Kept() == 0 && !s.Awaited() })
	return sentences(naming("Waiting for draws from %s.", awaited), naming("No draws came from %s.", ended))
}

// notBegun stands for a plot of samplers that have made no iteration.
func notBegun(samplers ...*analysis.Sampler) Figure {
	if slices.ContainsFunc(samplers, func(s *analysis.Sampler) bool { return !s.IsOutside() }) {
		return empty(notStarted)
	}
	return empty(drawless(samplers))
}

// isUntimed says that a sampler has made iterations, and has not said how long they took.
func isUntimed(s *analysis.Sampler) bool {
	return s.IsOutside() && s.Done() > 0 && (math.IsNaN(s.SecondsPerIteration()) || s.SecondsPerIteration() <= 0)
}

// timesNote goes under a plot against computing time.
func (b *Board) timesNote(samplers []*analysis.Sampler) string {
	if !b.Spec.HasOutside() {
		return ""
	}
	return sentences(judge.ReportedBy(b.Standings(), judge.Seconds), naming("Left out, with no seconds reported: %s.", outsideWhere(samplers, isUntimed)))
}

// untuned goes under a plot of what only our samplers tell.
func (b *Board) untuned(name string) string {
	return naming("Another program's "+name+" is not known, so this lacks %s.", outsideWhere(b.Samplers, func(*analysis.Sampler) bool { return true }))
}

// reporting parts the samplers that have values of a statistic from the outside entries that might have, and says so.
func reporting(samplers []*analysis.Sampler, statistic string) (have []*analysis.Sampler, note string) {
	lacks := func(s *analysis.Sampler) bool { return !s.Reports(statistic) }
	silent := outsideWhere(samplers, func(s *analysis.Sampler) bool { return lacks(s) && !hasSentNothing(s) })
	absent := slices.DeleteFunc(slices.Clone(samplers), func(s *analysis.Sampler) bool { return !hasSentNothing(s) })
	return slices.DeleteFunc(slices.Clone(samplers), lacks), sentences(naming("Not reported by %s.", silent), drawless(absent))
}

// noting adds to a figure's caption, or to the reason that it is empty.
func (f Figure) noting(note string) Figure {
	if f.Empty != "" {
		return empty(sentences(f.Empty, note))
	}
	f.Note = sentences(f.Note, note)
	return f
}
