package viz

import (
	"fmt"
	"math"

	"gradlab/internal/analysis"
)

// Sweep plots a measure against acceptance, with a bar on each point. link gives the address of a point's run.
func Sweep(curves []analysis.SweepCurve, measure analysis.Measure, link func(run int) string) Figure {
	f := Figure{X: Axis{Title: "acceptance rate", Max: 1}, Alt: measure.Title + " against acceptance rate."}
	reach, seen, hollow := spanOf(), map[string]int{}, false
	for _, curve := range curves {
		style := SamplerStyle(curve.Sampler, seen[curve.Sampler])
		seen[curve.Sampler]++
		if len(curve.Points) == 0 {
			continue
		}
		line, bars := Mark{Kind: Line, Style: style, Label: curve.Label}, Mark{Kind: Line, Style: style.solid(1.5, 0.6)}
		reliable, unreliable := Mark{Kind: Points, Style: style.solid(4.5, 0)}, Mark{Kind: Points, Style: style.solid(4.5, 0)}
		unreliable.Hollow = true
		f.Alt += " " + curve.Label + ":"
		for _, p := range curve.Points {
			x, y, dots := float64(p.Acceptance), float64(p.ESS), &reliable
			if !p.Reliable {
				dots, hollow = &unreliable, true
			}
			line.X, line.Y, dots.X, dots.Y = append(line.X, x), append(line.Y, y), append(dots.X, x), append(dots.Y, y)
			bars.X, bars.Y = append(bars.X, x, x, math.NaN()), append(bars.Y, float64(p.Low), float64(p.High), math.NaN())
			reach.include(y, float64(p.High))
			f.Alt += fmt.Sprintf(" %s at %g;", rounded(y), p.Target)
			if link != nil {
				dots.Links = append(dots.Links, link(p.Run))
			}
		}
		f.add(line, bars, reliable, unreliable)
	}
	if f.Marks == nil {
		return empty("Points appear as their runs end.")
	}
	f.Y = Axis{Title: measure.Title, Max: 1.08 * reach.high}
	f.Note = "Bars are one standard error over the chains."
	if measure.IsScore() {
		f.Note = "Bars are 95% intervals."
	}
	if hollow {
		f.Note += " A hollow point is not reliable."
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
