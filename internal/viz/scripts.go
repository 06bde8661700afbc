package viz

import (
	"fmt"

	"gradlab/internal/analysis"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/script/exactness"
)

// driftPlots has a plot for each of a run's scripts, in their order.
var driftPlots = Plot{Each: func(p *plan.Plan) (plots []Plot) {
	for place, e := range p.Scripts() {
		plots = append(plots, Plot{
			Name: fmt.Sprint("check-", place+1), Title: "The check of " + e.Label, Section: Scripts, Help: DriftHelp,
			Prepare: func(b *Board, yield linalg.Yield) { b.drift(e.Label, yield) },
			Build:   func(b *Board, _ View) Figure { return b.drift(e.Label, nil) },
		})
	}
	return plots
}}

// drift makes the check again if its draws are no longer cached, since a run keeps only the verdict.
func (b *Board) drift(label string, yield linalg.Yield) Figure {
	s := b.Find(label)
	switch {
	case s.Failure() != "":
		return empty("It stopped at " + s.Failure())
	case s.Check() == nil:
		return empty("It is still being checked.")
	}
	figure, known := b.drifts.Load(label)
	if !known {
		result, _ := exactness.OfScript(s.Sampler.Source, yield) // after an error it has no draws, and the figure says so
		figure, _ = b.drifts.LoadOrStore(label, Drift(result))
	}
	return figure.(Figure)
}

// isFaulty says that a script has failed, or has been shown wrong.
func isFaulty(s *analysis.Sampler) bool {
	check := s.Check()
	return s.Failure() != "" || (check != nil && check.Exact != nil && !*check.Exact)
}
