package tables

import (
	"slices"

	"gradlab/internal/judge"
	"gradlab/internal/num"
)

// Theta is what the samplers learnt of θ as text, under a header. It has a row for each field of each, or
// where inputs have lengthscales of their own, for each element.
func Theta(standings []judge.Standing) [][]string {
	standings = slices.DeleteFunc(slices.Clone(standings), func(s judge.Standing) bool { return s.Theta == nil })
	if slices.ContainsFunc(standings, hasInputs) {
		return thetaByElement(standings)
	}
	statistics, symbols := statisticsOf(standings, true), thetaSymbols(standings)
	rows := [][]string{append([]string{"sampler", "field"}, symbolsOf(statistics)...)}
	for _, symbol := range symbols {
		rows[0] = append(rows[0], symbol, "sd", "ESS")
	}
	for _, s := range standings {
		fields := slices.MaxFunc(s.Theta, func(a, b judge.ThetaResult) int { return a.Field - b.Field }).Field
		for field := 1; field <= fields; field++ {
			row := append([]string{s.Label, num.Count(field)}, statisticCells(s, statistics)...)
			for _, symbol := range symbols {
				row = append(row, thetaCells(s, symbol, field)...)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func hasInputs(s judge.Standing) bool { return len(s.Theta) > 0 && s.Theta[0].Input != "" }

func thetaByElement(standings []judge.Standing) [][]string {
	rows := [][]string{{"sampler", "field", "element", "input", "mean", "sd", "ESS", "R-hat"}}
	for _, s := range standings {
		for _, e := range s.Theta {
			rows = append(rows, []string{
				s.Label, num.Count(e.Field), e.Symbol, oneLine(e.Input),
				num.Format(e.Mean), num.Format(e.SD), num.Format(e.ESS), judge.FormatRhat(e.Rhat),
			})
		}
	}
	return rows
}

func thetaSymbols(standings []judge.Standing) (symbols []string) {
	for _, s := range standings {
		for _, element := range s.Theta {
			if !slices.Contains(symbols, element.Symbol) {
				symbols = append(symbols, element.Symbol)
			}
		}
	}
	return symbols
}

func thetaCells(s judge.Standing, symbol string, field int) []string {
	for _, element := range s.Theta {
		if element.Symbol == symbol && element.Field == field {
			return []string{num.Format(element.Mean), num.Format(element.SD), num.Format(element.ESS)}
		}
	}
	return []string{num.Dash, num.Dash, num.Dash}
}
