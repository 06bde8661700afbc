package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
)

// SweepVerdict is what a finished sweep shows, from its points of equal length alone.
type SweepVerdict struct {
	Findings []SweepFinding
	// LeftOut names the settings that have other points, and says why. It is empty if there are none.
	LeftOut string
	// MoreDraws is the draws a chain that would make all points equal, or else may settle a finding. It can be 0.
	MoreDraws int
}

// SweepFinding is about the sampler with a label, or without one, about them all.
type SweepFinding struct{ Label, Text string }

// JudgeSweep takes runs that have all finished.
func JudgeSweep(runs []*Analysis) SweepVerdict {
	over, v := SweptIn(runs), SweepVerdict{LeftOut: leftOut(runs)}
	if over.OfModel {
		v.addWinners(runs)
	}
	longest := 0
	for _, run := range runs {
		for _, s := range run.Samplers {
			longest = max(longest, s.Planned())
			if slices.ContainsFunc(v.Findings, func(f SweepFinding) bool { return f.Label == s.Label }) {
				continue
			}
			text, everywhere := scriptFault(runs, s.Label)
			if over.Moves(s.Sampler.Name) && !everywhere {
				text = strings.TrimSpace(v.raceSettings(runs, s.Label) + " " + text)
			}
			if text != "" {
				v.Findings = append(v.Findings, SweepFinding{s.Label, text})
			}
		}
	}
	for _, run := range runs {
		if v.LeftOut != "" && slices.ContainsFunc(run.Samplers, func(s *Sampler) bool { return s.Final() != nil && s.Kept() < longest && s.Failure() == "" }) {
			v.MoreDraws = longest
		}
	}
	return v
}

// scriptFault says at which settings a script has no place through a fault of its own, and why at the first of them.
func scriptFault(runs []*Analysis, label string) (text string, everywhere bool) {
	var settings []string
	over := SweptIn(runs)
	for _, run := range runs {
		s := run.Find(label)
		if s == nil || s.Sampler.Source == "" {
			continue
		}
		if standing := s.alone(label); standing.Doubt.IsOfScript() {
			settings, text = append(settings, SettingInWords(over, over.At(run.Plan))), cmp.Or(text, standing.Warning())
		}
	}
	switch len(settings) {
	case 0:
		return "", false
	case len(runs):
		return fmt.Sprintf("No place at any setting: %s.", text), true
	}
	return fmt.Sprintf("No place at %s: %s.", phrase.And(settings), text), false
}

// addWinners says who wins at each setting of a model. Scores on different posteriors are not set against each other.
func (v *SweepVerdict) addWinners(runs []*Analysis) {
	over, settings := SweptIn(runs), map[string][]string{}
	var winners, clauses []string
	untimed := false
	for _, run := range runs {
		if run.whyApart(runs) != "" {
			continue
		}
		j := run.Judge(judge.Seconds)
		if settings[j.Winner] == nil {
			winners = append(winners, j.Winner)
		}
		settings[j.Winner] = append(settings[j.Winner], SettingInWords(over, over.At(run.Plan)))
		v.MoreDraws, untimed = max(v.MoreDraws, j.MoreDraws), untimed || j.Untimed
	}
	for _, winner := range winners {
		where := phrase.And(settings[winner])
		if len(settings[winner]) == len(runs) {
			where = "every setting"
		}
		clauses = append(clauses, fmt.Sprintf("%s wins at %s", cmp.Or(winner, "nobody"), where))
	}
	text := "By the score, " + strings.Join(clauses, "; ") + "."
	if clauses == nil {
		text = noneAlike
	}
	if untimed {
		text += " " + judge.UntimedNote
	}
	v.Findings = append(v.Findings, SweepFinding{Text: text})
}

const noneAlike = "No verdict: too few points have the same length."

// raceSettings races one sampler against itself at each of its own settings.
func (v *SweepVerdict) raceSettings(runs []*Analysis, label string) string {
	var field []judge.Standing
	var capped []string
	over := SweptIn(runs)
	for _, run := range runs {
		if s := run.Find(label); s != nil && s.isCompared(runs) && s.Failure() == "" {
			setting := SettingInWords(over, over.At(run.Plan))
			field = append(field, s.alone(setting))
			if s.atLargestDelta() {
				capped = append(capped, setting)
			}
		}
	}
	switch {
	case len(field) < 2:
		return noneAlike
	case len(capped) == len(runs):
		return "Every target takes δ to the largest that it allows, so the target makes no difference here."
	}
	j := judge.Judge(judge.Agreed(field), judge.Seconds)
	v.MoreDraws = max(v.MoreDraws, j.MoreDraws)
	text := j.Verdict
	if len(capped) > 1 {
		text = phrase.And(capped) + " all take δ to the largest that it allows, so they differ only by chance. " + text
	}
	if len(field) < len(runs) {
		text, _, _ = strings.Cut(text, " Run longer:") // equal lengths come first
		text = fmt.Sprintf("Only %d of the %d points are compared, at %s draws. %s", len(field), len(runs), num.Count(field[0].Draws), text)
	}
	return text
}
