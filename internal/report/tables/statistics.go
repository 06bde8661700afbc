package tables

import (
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/engine/sampler"
)

// Statistics has the samplers' own statistics as text, under a header, but for those that Theta has.
func Statistics(standings []analysis.Standing) [][]string {
	statistics := statisticsOf(standings, false)
	rows := [][]string{append([]string{"sampler"}, symbolsOf(statistics)...)}
	for _, s := range standings {
		if len(s.Statistics) > 0 && statisticsOf([]analysis.Standing{s}, false) != nil {
			rows = append(rows, append([]string{s.Label}, statisticCells(s, statistics)...))
		}
	}
	return rows
}

// statisticsOf lists, each once, the statistics that go with the fields' θ, or else the others.
func statisticsOf(standings []analysis.Standing, withTheta bool) (all []sampler.Statistic) {
	for _, s := range standings {
		for _, statistic := range s.Sampler.Statistics {
			if (statistic.PerField && engine.LearnsTheta(s.Posterior) && !hasInputs(s)) == withTheta && !slices.Contains(all, statistic) {
				all = append(all, statistic)
			}
		}
	}
	return all
}

func symbolsOf(statistics []sampler.Statistic) (symbols []string) {
	for _, statistic := range statistics {
		symbol := statistic.Symbol
		if statistic.Kind == sampler.Averaged {
			symbol = "mean " + symbol
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

func statisticCells(s analysis.Standing, statistics []sampler.Statistic) (cells []string) {
	for _, statistic := range statistics {
		value, found := s.Statistics[statistic.Name]
		switch {
		case !found:
			cells = append(cells, analysis.Dash)
		case statistic.Kind == sampler.Counted:
			cells = append(cells, whole(value))
		default:
			cells = append(cells, analysis.Format(value))
		}
	}
	return cells
}
