package viz

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"gradlab/internal/judge"
	"gradlab/internal/plan"
)

// CostControl chooses what a ranking scores by.
func CostControl() Control {
	c := Control{Name: "per", Label: "Score by", Kind: Choice, Default: judge.Seconds.Name, Aliases: map[string]string{}}
	for _, cost := range judge.Costs {
		if listed := cost.Listed().Name; listed == cost.Name {
			c.Options = append(c.Options, listed)
		} else {
			c.Aliases[cost.Name] = listed
		}
	}
	return c
}

// RankingPlot is drawn only in files. A page has the same picture inside its table.
var RankingPlot = Plot{
	Name: "ranking", Title: "The ranking",
	Help: "The score is a chain's smallest effective sample size (ESS), over x and any θ that it learns, for what the chain cost, " +
		"burn-in included. Further right is better, the scale is logarithmic, and a bar is a 95% interval. Samplers that are too " +
		"close to call share a place. One that is not reliable is hollow and has no place: its R-hat is above 1.05, or its ESS is " +
		"under 100, and its score probably flatters it. Nor has a script that did not pass its check, or another program's " +
		"entry that is not shown to agree with the reference. Seconds depend on the machine; counts of gradients, of products with U " +
		"and of factorisations do not. A † marks a cost that the entry reported itself.",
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

// ScoreTick is a tick of the axis in a page's table, whose length only the browser knows.
type ScoreTick struct {
	Tick
	// Needs is the length in ems from which the label is clear of the others, or 0 if it is never shown.
	Needs int
}

// scoreAxisLengths are those that the style sheet tells apart. The axis is never shorter than the first.
var scoreAxisLengths = []int{4, 8, 12, 18}

// ScoreTicks gives a short axis its powers of ten first, and a longer one the labels between.
func ScoreTicks(a Axis) (ticks []ScoreTick) {
	const letterWidth, gap = 0.65, 0.5
	for _, tick := range LogTicks(a, 4) {
		ticks = append(ticks, ScoreTick{Tick: Tick{tick.At, inThousands(tick.Label)}})
	}
	for _, length := range scoreAxisLengths {
		for _, first := range []string{"1", ""} {
			for i, tick := range ticks {
				meets := func(other ScoreTick) bool {
					apart := float64(length) * math.Abs(math.Log(tick.At/other.At)) / math.Log(a.Max/a.Min)
					return other.Needs > 0 && apart < letterWidth*float64(utf8.RuneCountInString(tick.Label+other.Label))/2+gap
				}
				if strings.HasPrefix(strings.TrimLeft(tick.Label, "0."), first) && !slices.ContainsFunc(ticks, meets) {
					ticks[i].Needs = length
				}
			}
		}
	}
	return ticks
}

// inThousands writes 500,000 as 500k, since the axis has no room for several such numbers.
func inThousands(label string) string {
	if millions, round := strings.CutSuffix(label, ",000,000"); round {
		return millions + "M"
	}
	if thousands, round := strings.CutSuffix(label, ",000"); round {
		return thousands + "k"
	}
	return label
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
	if reported := judge.ReportedBy(all, cost); reported != "" {
		f.Note += " " + judge.ReportedMark + " " + reported
	}
	// A figure leaves without its page, and the best score in it may be a wrong entry's.
	var wrong, unscored []string
	for _, s := range all {
		if s.Doubt == judge.Wrong {
			wrong = append(wrong, s.Label)
		} else if s.Outside && !s.Score.Value.Defined() {
			unscored = append(unscored, s.Label)
		}
	}
	f = f.noting(naming("With the wrong posterior: %s.", wrong)).noting(naming("With no score by this cost: %s.", unscored))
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
		text(high, row, " "+s.ScoreText(), "e", colour))
	f.Alt += fmt.Sprintf("%s: %s, from %s to %s%s. ", s.Label, s.ScoreText(), rounded(low), rounded(high), doubt)
}
