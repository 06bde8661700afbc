package judge

import (
	"fmt"
	"slices"

	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// ReportedMark follows a figure that rests on a cost which an outside entry reported itself.
const ReportedMark = "†"

// MarkOutside says that another program made the draws, and so reported whatever costs the standing has.
func (s *Standing) MarkOutside() {
	s.Outside, s.Reported = true, []string{}
	if s.Seconds.Defined() && s.Seconds > 0 {
		s.Reported = append(s.Reported, Seconds.Name)
	}
	if s.Work.Gradients.Defined() && s.Work.Gradients > 0 {
		s.Reported = append(s.Reported, Gradients.Name)
	}
}

// Reports says whether the sampler gave a cost itself.
func (s Standing) Reports(cost Cost) bool { return slices.Contains(s.Reported, cost.Listed().Name) }

// ScoreText is a judged standing's score for people, with its mark if it needs one.
func (s Standing) ScoreText() string {
	if s.ScoreReported && s.Score.Value.Defined() {
		return num.Rounded(s.Score.Value) + ReportedMark
	}
	return num.Rounded(s.Score.Value)
}

// ReportedBy says which of some samplers gave a cost themselves, and what follows. It is empty if none did.
func ReportedBy(standings []Standing, cost Cost) string {
	labels := Race{Standings: standings}.labels(func(s Standing) bool { return s.Reports(cost) })
	switch {
	case labels == nil:
		return ""
	case cost.timed:
		return fmt.Sprintf("The seconds of %s are self-reported, and depend on language and machine.", phrase.And(labels))
	}
	return fmt.Sprintf("The gradients of %s are self-reported.", phrase.And(labels))
}

// unreportedRemedy is for a race in which an outside entry lacks the cost. It names another cost if all have that.
func (j Judgement) unreportedRemedy() string {
	all := j.Standings()
	for _, other := range []Cost{Gradients, Seconds} {
		if slices.ContainsFunc(all, func(s Standing) bool { return s.unscorable(other) }) {
			continue
		}
		if j.Cost.reportable() {
			return fmt.Sprintf("Score by %s, or report the %s too.", other.Name, j.Cost.Listed().Name)
		}
		return fmt.Sprintf("Score by %s.", other.Name)
	}
	if j.Cost.reportable() {
		return fmt.Sprintf("Report each chain's %s with the draws.", j.Cost.Listed().Name)
	}
	return "Report each chain's seconds or gradients with the draws, and score by those."
}
