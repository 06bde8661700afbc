package viz

import (
	"fmt"

	"gradlab/internal/plan"
)

// driftPlots has a plot for each of a run's scripts, in their order.
var driftPlots = Plot{Each: func(p *plan.Plan) (plots []Plot) {
	for place, e := range p.Scripts() {
		plots = append(plots, Plot{
			Name: fmt.Sprint("check-", place+1), Title: "The check of " + e.Label, Section: Scripts,
			Help: "The check starts thousands of short chains at exact draws from a small model's posterior. A right sampler leaves them exact. " +
				"This is the quantity that drifted most, after the steps, against what it should be.",
			Build: func(b *Board, _ View) Figure { return b.drift(e.Label) },
		})
	}
	return plots
}}

func (b *Board) drift(label string) Figure {
	switch s := b.Find(label); {
	case s.Failure() != "":
		return empty("It stopped at " + s.Failure())
	case s.Check() == nil:
		return empty("It is still being checked.")
	default:
		return empty(s.Check().Message)
	}
}
