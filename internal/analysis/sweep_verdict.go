package analysis

import (
	"cmp"
	"fmt"
	"strings"

	"gradlab/internal/judge"
	"gradlab/internal/phrase"
)

const verdictIsPending = "The verdict comes when its runs have ended."

// WinnersVerdict says who wins at each setting of a model. Scores on different posteriors are not set against each other.
func WinnersVerdict(runs []*Analysis) string {
	over, settings := SweptIn(runs), map[string][]string{}
	var winners, clauses []string
	for _, run := range runs {
		j := run.Judge(judge.Seconds)
		if j.Provisional {
			return verdictIsPending
		}
		if settings[j.Winner] == nil {
			winners = append(winners, j.Winner)
		}
		settings[j.Winner] = append(settings[j.Winner], SettingInWords(over, over.At(run.Plan)))
	}
	for _, winner := range winners {
		where := phrase.And(settings[winner])
		if len(winners) == 1 {
			where = "every setting"
		}
		clauses = append(clauses, fmt.Sprintf("%s wins at %s", cmp.Or(winner, "nobody"), where))
	}
	return "By the score, " + strings.Join(clauses, "; ") + "."
}

// SettingsVerdict races one sampler of a sweep against itself at each of its own settings.
func SettingsVerdict(runs []*Analysis, label string) string {
	var field []judge.Standing
	var alike []string
	over := SweptIn(runs)
	for _, run := range runs {
		if s := run.Find(label); s != nil {
			if a := s.Final(); a == nil || !a.Over() {
				return verdictIsPending
			}
			setting := SettingInWords(over, over.At(run.Plan))
			field = append(field, s.alone(setting))
			if s.atLargestDelta() {
				alike = append(alike, setting)
			}
		}
	}
	switch {
	case len(alike) == len(field):
		return "Every target takes δ to the largest that it allows, so the target makes no difference here."
	case len(alike) > 1:
		return fmt.Sprintf("%s all take δ to the largest that it allows, so they differ only by chance. %s", phrase.And(alike), judge.Judge(judge.Agreed(field), judge.Seconds).Verdict)
	}
	return judge.Judge(judge.Agreed(field), judge.Seconds).Verdict
}
