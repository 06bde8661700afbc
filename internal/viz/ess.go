package viz

import (
	"fmt"
	"math"
	"slices"

	"gradlab/internal/analysis"
)

var essPlot = Plot{
	Name: "ess", Title: "ESS across the components of x", Section: Diagnostics,
	Help: "Geyer's effective sample size of every xᵢ, averaged over the chains and sorted from worst to best. The ranking uses " +
		"the left-hand end: a sampler is only as good as its worst direction.",
	Build: func(b *Board, _ View) Figure {
		n, reach := b.Model.N(), spanOf()
		f := Figure{X: Axis{Title: "components, from worst to best", Min: 1, Max: float64(max(n, 2)), Whole: true}, Alt: "Effective sample sizes range over the components:"}
		for _, s := range b.counted() {
			a := s.Final()
			if a == nil || !a.Ranked() || (s.IsOutside() && s.Kept() == 0) {
				continue
			}
			sorted := make([]float64, n)
			for _, chain := range a.ESS {
				for i, ess := range chain {
					sorted[i] += ess / float64(len(a.ESS))
				}
			}
			slices.Sort(sorted)
			if math.IsNaN(sorted[0]) {
				f.Note += s.Label + " has no ESS. "
				continue
			}
			line, points := Mark{Kind: Line, Style: b.Styles[s.Label], Label: s.Label}, min(n, 200)
			for k := range points {
				i := k * (n - 1) / max(1, points-1)
				line.X, line.Y = append(line.X, float64(i+1)), append(line.Y, sorted[i])
			}
			f.add(line)
			reach.include(line.Y...)
			f.Alt += fmt.Sprintf(" %s from %s to %s;", s.Label, number(sorted[0]), number(sorted[n-1]))
		}
		if f.Marks == nil {
			return empty(f.Note + "This plot fills in as samplers end with an ESS.").noting(drawless(b.Samplers))
		}
		f.Y = reach.logAxis("effective sample size", 0.05)
		unfinished := outsideWhere(b.counted(), func(s *analysis.Sampler) bool { return s.Awaited() && s.Kept() > 0 })
		return f.noting(sentences(naming("More draws are to come from %s.", unfinished), drawless(b.Samplers)))
	},
}
