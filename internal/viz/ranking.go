package viz

import (
	"fmt"
	"math"

	"gradlab/internal/judge"
	"gradlab/internal/plan"
)

// CostControl chooses what a ranking scores by.
func CostControl() Control {
	var names []string
	for _, cost := range judge.Costs {
		names = append(names, cost.Name)
	}
	return choice("per", "Score by", names...)
}

// RankingPlot is drawn only in files. A page has the same picture inside its table.
var RankingPlot = Plot{
	Name: "ranking", Title: "The ranking",
	Help: "The score is a chain's smallest effective sample size (ESS), over x and any θ that it learns, for what the chain cost, " +
		"burn-in included. Further right is better, the scale is logarithmic, and a bar is a 95% interval. Samplers that are too " +
		"close to call share a place. One that is not reliable is hollow and has no place: its R-hat is above 1.05, or its ESS is " +
		"under 100, and its score probably flatters it. Seconds depend on the machine; counts of products with U, of " +
		"factorisations and of likelihood evaluations do not.",
	Controls: func(*plan.Plan) []Control { return []Control{CostControl()} },
	Build: func(b *Board, v View) Figure {
		j := b.Judge(judge.CostNamed(v.Get("per")))
		return Ranking(j.Races, j.Cost, b.Styles)
	},
}

// ScoreAxis holds the intervals of some samplers, and spans at least a factor of ten.
func ScoreAxis(standings []judge.Standing, cost judge.Cost) Axis {
	reach := spanOf()
	for _, s := range standings {
		reach.include(float64(s.Score.Low), float64(s.Score.High))
	}
	if reach.low > reach.high {
		reach = span{1, 10}
	}
	lacking := math.Sqrt(max(1, 10*reach.low/reach.high))
	return span{reach.low / lacking, reach.high * lacking}.logAxis("effective draws "+cost.Per, 0.04)
}

// Ranking draws each sampler's score and interval, with a gap between races.
func Ranking(races []judge.Race, cost judge.Cost, styles map[string]Style) Figure {
	var all []judge.Standing
	for _, race := range races {
		all = append(all, race.Standings...)
	}
	f := Figure{X: ScoreAxis(all, cost), Note: "Bars are 95% intervals. A hollow dot is not reliable, and has no place."}
	f.X.Max *= math.Pow(f.X.Max/f.X.Min, 0.08) // room for the last label
	if len(races) > 1 {
		f.Note += " Lines part different posteriors, which are ranked apart."
	}
	row := 0.0
	for number, race := range races {
		if number > 0 {
			f.add(level(f.X, row+0.25, Guide))
			row -= 0.5
		}
		for _, s := range race.Standings {
			f.Y.Ticks = append(f.Y.Ticks, Tick{row, s.Label})
			if s.Score.Value.Defined() {
				f.addScore(s, row, styles[s.Label])
			}
			row--
		}
	}
	if f.Alt == "" {
		return empty("No sampler has a score by " + cost.Name + " yet.")
	}
	f.Y.Title, f.Y.Min, f.Y.Max = "sampler", row+0.4, 0.6
	return f
}

func (f *Figure) addScore(s judge.Standing, row float64, style Style) {
	value, low, high := float64(s.Score.Value), float64(s.Score.Low), float64(s.Score.High)
	bar, dot, colour, doubt := style.Solid(3, 0), style.Solid(5.5, 0), Ink, ""
	if s.Place == nil {
		bar.Alpha, dot.Hollow, colour, doubt = 0.35, true, Muted, ", not reliable"
	}
	f.add(Mark{Kind: Line, Style: bar, X: Values{low, high}, Y: Values{row, row}},
		Mark{Kind: Points, Style: dot, X: Values{value}, Y: Values{row}},
		text(high, row, " "+rounded(value), "e", colour))
	f.Alt += fmt.Sprintf("%s: %s, from %s to %s%s. ", s.Label, rounded(value), rounded(low), rounded(high), doubt)
}
