package viz

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/reference"
)

const withBurnIn, inDraws = "with burn-in", "in draws"

// clockControl can count draws where an entry may have no seconds.
func clockControl(p *plan.Plan) Control {
	c := choice("clock", "Time", "after burn-in", withBurnIn)
	if p.Spec.HasOutside() {
		c.Options = append(c.Options, inDraws)
	}
	return c
}

// measured is one of the two estimates that are held against the truth.
type measured struct {
	name  string
	error func(reference.ErrorPoint) float64
	floor func(reference.Truth) float64
}

var (
	meanErrorPlot = errorPlot("error-mean", measured{
		"mean", func(p reference.ErrorPoint) float64 { return p.Mean }, func(t reference.Truth) float64 { return t.MeanError },
	})
	sdErrorPlot = errorPlot("error-sd", measured{
		"sd", func(p reference.ErrorPoint) float64 { return p.SD }, func(t reference.Truth) float64 { return t.SDError },
	})
)

func errorPlot(name string, of measured) Plot {
	return Plot{
		Name: name, Title: "Error in the posterior " + of.name, Section: Accuracy, NeedsTruth: true,
		Help: "How far one chain's estimate is from the truth as its draws add up: the root mean square over the chains and up to 64 " +
			"components of x, in posterior standard deviations. Lower and further left is better. After burn-in, a sampler that is right " +
			"keeps falling, by half for each fourfold of its time; one that levels off is stuck, or wrong. Errors within the grey band " +
			"are hidden by the reference run's own.",
		Controls: func(p *plan.Plan) []Control { return []Control{clockControl(p)} },
		Build:    func(b *Board, v View) Figure { return b.errors(of, v.Get("clock")) },
	}
}

func (b *Board) errors(of measured, clock string) Figure {
	var f Figure
	var notes, finals []string
	times, errors, floor := spanOf(), spanOf(), 0.0
	samplers := b.counted()
	if !slices.ContainsFunc(samplers, func(s *analysis.Sampler) bool { return !isUntimed(s) && !hasSentNothing(s) }) {
		clock = inDraws
	}
	title, unit := "a chain's computing time, "+clock+" (ms)", "ms"
	if clock == inDraws {
		title, unit = "a chain's draws", "draws"
	}
	for _, posterior := range b.Posteriors() {
		truth := b.Reference(posterior).Truth()
		note := describeTruth(truth, of)
		if len(b.Posteriors()) > 1 {
			note = "With " + b.PosteriorTitle(posterior) + ": " + note
		}
		notes = append(notes, note)
		if truth.Mean == nil {
			continue
		}
		floor = max(floor, of.floor(truth))
		for _, s := range samplers {
			if s.Posterior != posterior {
				continue
			}
			points, err := s.Errors(truth)
			if err != nil {
				return empty("The draws cannot be read: " + err.Error())
			}
			line := Mark{Kind: Line, Style: b.Styles[s.Label], Label: s.Label}
			for _, p := range points {
				if spent := spentBy(p, clock); spent > 0 && of.error(p) > 0 {
					line.X, line.Y = append(line.X, spent), append(line.Y, of.error(p))
				}
			}
			if last := len(line.X) - 1; last >= 0 {
				f.add(line, Mark{Kind: Points, Style: line.Solid(3.5, 0), X: line.X[last:], Y: line.Y[last:]})
				times.include(line.X...)
				errors.include(line.Y...)
				finals = append(finals, fmt.Sprintf("%s %s after %s %s", s.Label, rounded(line.Y[last]), rounded(line.X[last]), unit))
			}
		}
	}
	if clock != inDraws {
		notes = append(notes, b.timesNote(samplers))
		if slices.ContainsFunc(samplers, isUntimed) {
			notes = append(notes, "Choose “"+inDraws+"” to see them all.")
		}
	}
	few := outsideWhere(samplers, func(s *analysis.Sampler) bool { return s.Kept() > 0 && s.Kept() < reference.FirstMark })
	f.Note = sentences(append(notes, naming("Too few draws to show %s.", few), drawless(samplers))...)
	if finals == nil {
		return empty(f.Note + " Each sampler appears once it has draws from after burn-in.")
	}
	if floor > 0 {
		errors.include(max(0.7*floor, errors.low/10))
	}
	f.X, f.Y = times.logAxis(title, 0.04), errors.logAxis("error in the "+of.name+" / posterior sd", 0.05)
	if floor > f.Y.Min {
		f.Marks = slices.Insert(f.Marks, 0, Mark{Kind: Boxes, Style: Style{Colour: Muted, Alpha: 0.2}, X: Values{f.X.Min, f.X.Max}, Y: Values{f.Y.Min, floor}})
	}
	f.Alt = fmt.Sprintf("The error in the posterior %s against %s. It ends at: %s.", of.name, title, strings.Join(finals, ", "))
	return f
}

// spentBy is a point's place along a clock.
func spentBy(p reference.ErrorPoint, clock string) float64 {
	switch clock {
	case inDraws:
		return float64(p.Draws)
	case withBurnIn:
		return 1000 * (p.Seconds + p.BurnInSeconds)
	}
	return 1000 * p.Seconds
}

func describeTruth(t reference.Truth, of measured) string {
	source := fmt.Sprintf("The truth is a reference run of %s, with %s draws", t.Sampler, num.Count(t.Draws))
	switch {
	case t.Failure != nil:
		return "There is no reference run: " + t.Failure.Error() + "."
	case t.Exact:
		return "The truth is exact, in closed form."
	case t.Mean == nil && t.Spent:
		return "There is no truth to compare with: a reference run of " + t.Sampler + " takes too long on this model."
	case t.Mean == nil:
		return "The truth will be a reference run of " + t.Sampler + ". It starts once the race is over and a core is free."
	case !t.Converged || math.IsNaN(of.floor(t)):
		return source + ". It has not converged, so these errors may be wrong."
	}
	return fmt.Sprintf("%s; its own error is %s.", source, rounded(of.floor(t)))
}
