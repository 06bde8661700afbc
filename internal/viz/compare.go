package viz

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
)

// Compare draws one column of the ranking for every sampler of several runs, which are numbered from 1.
func Compare(results []*engine.Result, column summary.Column) Figure {
	var f Figure
	reach, place := spanOf(), 0.0
	for number, result := range results {
		styles := Styles(result.Spec)
		for _, s := range result.Samplers {
			value := column.Value(s)
			f.Y.Ticks = append(f.Y.Ticks, Tick{place, fmt.Sprintf("%d: %s", number+1, shortened(s.Label))})
			if value > 0 {
				f.add(Mark{Kind: Points, Style: styles[s.Label].solid(6, 0), X: Values{float64(value)}, Y: Values{place}},
					text(float64(value), place, " "+column.Text(s), "e", ink))
				reach.include(float64(value))
				f.Alt += fmt.Sprintf("Run %d, %s: %s. ", number+1, s.Label, column.Text(s))
			}
			place--
		}
		place -= 0.5
	}
	if f.Marks == nil {
		return empty("None of these runs has a " + column.Title + " yet.")
	}
	f.Y.Title, f.Y.Min, f.Y.Max = "run and sampler", place+0.9, 0.6
	f.X = reach.logAxis(column.Title, 0.08)
	f.X.Max *= math.Pow(f.X.Max/f.X.Min, 0.08) // room for the last label
	return f
}

// ComparedColumns are the figures that runs are compared on.
func ComparedColumns() []summary.Column {
	return slices.DeleteFunc(slices.Clone(summary.Columns), func(c summary.Column) bool { return c.Key != "ess_min" && c.Key != "min_ess_per_second" })
}
