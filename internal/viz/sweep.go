package viz

import (
	"fmt"
	"math"
	"strings"

	"gradlab/internal/summary"
)

// Sweep plots ESS against acceptance, with a standard error on each point. link gives the address of a point's run.
func Sweep(curves []summary.SweepCurve, measure summary.Measure, link func(run int) string) Figure {
	f := Figure{X: Axis{Title: "acceptance rate", Max: 1}}
	top, peaks := 0.0, []string{}
	seen := map[string]int{}
	for _, curve := range curves {
		style := SamplerStyle(curve.Sampler, seen[curve.Sampler])
		seen[curve.Sampler]++
		line, errors := Mark{Kind: Line, Style: style, Label: curve.Label}, Mark{Kind: Line, Style: style.solid(1.5, 0.8)}
		dots := Mark{Kind: Points, Style: style.solid(4.5, 0)}
		for _, p := range curve.Points {
			x, y, se := float64(p.Acceptance), float64(p.ESS), float64(p.Error)
			line.X, line.Y = append(line.X, x), append(line.Y, y)
			errors.X, errors.Y = append(errors.X, x, x, math.NaN()), append(errors.Y, y-se, y+se, math.NaN())
			if top = max(top, spanOf([]float64{y, y + se}).high); link != nil {
				dots.Links = append(dots.Links, link(p.Run))
			}
		}
		if dots.X, dots.Y = line.X, line.Y; len(curve.Points) > 0 {
			f.add(line, errors, dots)
			peaks = append(peaks, fmt.Sprintf("%s at a target of %g", curve.Label, curve.Best().Target))
		}
	}
	if f.Marks == nil {
		return empty("Points appear as their runs end.")
	}
	f.Y = Axis{Title: measure.Title, Max: 1.08 * top}
	f.Note = "Bars are one standard error over the chains."
	f.Alt = fmt.Sprintf("%s against acceptance rate. It peaks for %s.", measure.Title, strings.Join(peaks, ", "))
	return f
}

// MeasureControl chooses which ESS a sweep shows.
func MeasureControl() Control {
	var names []string
	for _, m := range summary.Measures {
		names = append(names, m.Name)
	}
	return choice("measure", "Which ESS", names...)
}
