package tables

import (
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// Statistics has the samplers' own statistics as text, under a header, but for those that Theta has.
func Statistics(standings []judge.Standing) [][]string {
	statistics := statisticsOf(standings, false)
	rows := [][]string{append([]string{"sampler"}, symbolsOf(statistics)...)}
	for _, s := range standings {
		if len(s.Statistics) > 0 && statisticsOf([]judge.Standing{s}, false) != nil {
			rows = append(rows, append([]string{s.Label}, statisticCells(s, statistics)...))
		}
	}
	return rows
}

// statisticsOf lists, each once, the statistics that go with the fields' θ, or else the others.
func statisticsOf(standings []judge.Standing, withTheta bool) (all []judge.Statistic) {
	for _, s := range standings {
		for _, statistic := range s.Declared.Statistics {
			if (statistic.PerField && engine.Posterior(s.Posterior).LearnsTheta() && !hasInputs(s)) == withTheta && !slices.Contains(all, statistic) {
				all = append(all, statistic)
			}
		}
	}
	return all
}

func symbolsOf(statistics []judge.Statistic) (symbols []string) {
	for _, statistic := range statistics {
		symbols = append(symbols, statistic.Heading)
	}
	return symbols
}

func statisticCells(s judge.Standing, statistics []judge.Statistic) (cells []string) {
	for _, statistic := range statistics {
		value, found := s.Statistics[statistic.Name]
		switch {
		case !found:
			cells = append(cells, num.Dash)
		case statistic.Counted:
			cells = append(cells, whole(value))
		default:
			cells = append(cells, num.Format(value))
		}
	}
	return cells
}
