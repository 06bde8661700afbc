package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// length is that of a sampler's chains. A sweep compares only points of one length: an ESS grows with the draws, and so
// does a score, in which burn-in then counts for less.
type length struct{ burnIn, draws int }

// length is as planned, until the chains have ended.
func (s *Sampler) length() length {
	if f := s.Final(); f != nil {
		return length{s.BurnIn, f.Draws()}
	}
	return length{s.BurnIn, s.Planned()}
}

// usualLength is that of most of a sampler's points, or the shortest of several such. It is zero, as no point's is, if
// they all differ.
func usualLength(runs []*Analysis, label string) (usual length) {
	counts := map[length]int{}
	for _, run := range runs {
		if s := run.Find(label); s != nil && s.length().draws > 0 && s.Failure() == "" {
			counts[s.length()]++
		}
	}
	for l, count := range counts {
		if cmp.Or(count-counts[usual], usual.draws-l.draws, usual.burnIn-l.burnIn) > 0 {
			usual = l
		}
	}
	if counts[usual] == 1 && len(counts) > 1 {
		return length{}
	}
	return usual
}

func (s *Sampler) wasStopped() bool { return s.length().draws < s.Planned() }

// isApart says whether the sampler's point cannot be set against its others. A sweep of the model also sets it against
// its rivals in the run, which a stop leaves at other lengths.
func (s *Sampler) isApart(runs []*Analysis) bool {
	return s.length() != usualLength(runs, s.Label) || (s.wasStopped() && SweptIn(runs).OfModel)
}

// isCompared says whether the sampler has ended with a point that is not apart.
func (s *Sampler) isCompared(runs []*Analysis) bool {
	f := s.Final()
	return f != nil && f.Over() && f.Draws() > 0 && !s.isApart(runs)
}

// leftOut names the settings of a finished sweep at which some sampler is not compared, each with its reason.
func leftOut(runs []*Analysis) string {
	over, settings := SweptIn(runs), map[string][]string{}
	var reasons, clauses []string
	for _, run := range runs {
		if reason := run.whyApart(runs); reason != "" {
			if settings[reason] == nil {
				reasons = append(reasons, reason)
			}
			settings[reason] = append(settings[reason], SettingInWords(over, over.At(run.Plan)))
		}
	}
	for _, reason := range reasons {
		clauses = append(clauses, fmt.Sprintf("%s (%s)", phrase.And(settings[reason]), reason))
	}
	return strings.Join(clauses, "; ")
}

// whyApart is empty if all the run's samplers are compared, or are out of the race since they failed.
func (run *Analysis) whyApart(runs []*Analysis) string {
	i := slices.IndexFunc(run.Samplers, func(s *Sampler) bool { return !s.isCompared(runs) && s.Failure() == "" })
	if i < 0 {
		return ""
	}
	s := run.Samplers[i]
	switch own, usual := s.length(), usualLength(runs, s.Label); {
	case s.Final() == nil:
		return "no result"
	case s.wasStopped():
		return "stopped early"
	case own.draws == usual.draws:
		return "a burn-in of " + num.Count(own.burnIn)
	case usual.draws > 0:
		return fmt.Sprintf("%s draws, not %s", num.Count(own.draws), num.Count(usual.draws))
	default:
		return num.Count(own.draws) + " draws"
	}
}
