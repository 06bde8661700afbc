package viz

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/plan"
	"gradlab/internal/script"
)

// ApartMark stands by a point whose length is not that of the rest.
const ApartMark = "*"

// Sweep plots a measure against a setting, with a bar on each point and a line through those of one length. A target
// is shown as the acceptance rate that it led to. link gives the address of a point's run.
func Sweep(over plan.Sweep, curves []analysis.SweepCurve, measure analysis.Measure, link func(run int) string) Figure {
	f, ofTarget := Figure{Alt: measure.Title + " against the " + over.Title + "."}, over.Name == plan.Sweeps[0].Name
	var names []string
	for _, curve := range curves {
		names = append(names, curve.Sampler)
	}
	settings, reach, lookOfCurve, hollow, apart := spanOf(), spanOf(), looksOf(names), false, false
	for i, curve := range curves {
		style := lookOfCurve[i].style()
		if len(curve.Points) == 0 {
			continue
		}
		line, bars := Mark{Kind: Line, Style: style, Label: curve.Label}, Mark{Kind: Line, Style: style.Solid(1.5, 0.6)}
		reliable, unreliable := Mark{Kind: Points, Style: style.Solid(4.5, 0)}, Mark{Kind: Points, Style: style.Solid(4.5, 0)}
		unreliable.Hollow = true
		f.Alt += " " + curve.Label + ":"
		for _, p := range curve.Points {
			x, y, dots := p.At, float64(p.ESS), &reliable
			if settings.include(x); ofTarget {
				x = float64(p.Acceptance)
			}
			if !p.Reliable {
				dots, hollow = &unreliable, true
			}
			dots.X, dots.Y = append(dots.X, x), append(dots.Y, y)
			bars.X, bars.Y = append(bars.X, x, x, math.NaN()), append(bars.Y, float64(p.Low), float64(p.High), math.NaN())
			reach.include(y, float64(p.High), max(float64(p.Low), y/10))
			f.Alt += fmt.Sprintf(" %s at %g", rounded(y), p.At)
			if p.Apart {
				f.add(text(x, y, ApartMark, "ne", style.Colour))
				f.Alt, apart = f.Alt+", from "+num.Count(p.Draws)+" draws and not compared", true
			} else {
				line.X, line.Y = append(line.X, x), append(line.Y, y)
			}
			f.Alt += ";"
			if link != nil {
				dots.Links = append(dots.Links, link(p.Run))
			}
		}
		f.add(line, bars, reliable, unreliable)
	}
	if f.Marks == nil {
		return empty("Points appear as their runs end.")
	}
	switch f.X, f.Y = settings.axis(over.Title, 0.04), reach.logAxis(measure.Title, 0.05); {
	case ofTarget:
		f.X = Axis{Title: "acceptance rate", Max: 1}
		// A script, above all a wrong one, may score so far from the rest that only a log axis shows both.
		if flattened := slices.Contains(names, script.Name) && reach.high > 100*reach.low; !flattened {
			f.Y = Axis{Title: measure.Title, Max: 1.08 * reach.high}
		}
	case over.OfModel:
		f.X = settings.logAxis(over.Title, 0.04)
		for _, p := range slices.MaxFunc(curves, func(a, b analysis.SweepCurve) int { return len(a.Points) - len(b.Points) }).Points {
			f.X.Ticks = append(f.X.Ticks, Tick{p.At, analysis.SettingInWords(over, p.At)})
		}
		if settings.low == settings.high {
			f.X.Min, f.X.Max = settings.low/2, settings.high*2
		}
	}
	f.Note = "Bars are one standard error over the chains."
	if measure.IsScore() {
		f.Note = "Bars are 95% intervals."
	}
	if hollow {
		f.Note += " A hollow point is not reliable."
	}
	if apart {
		f.Note += " " + ApartMark + " marks a point of another length, which cannot be compared."
	}
	return f
}

// MeasureControl chooses what a sweep shows.
func MeasureControl() Control {
	c := Control{Name: "measure", Label: "Measure", Kind: Choice}
	for _, m := range analysis.Measures {
		c.Options = append(c.Options, m.Name)
		if m.IsScore() {
			c.Default = m.Name
		}
	}
	return c
}
