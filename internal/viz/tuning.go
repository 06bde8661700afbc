package viz

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

func anyHasDelta(plan *plan.Plan) bool {
	return slices.ContainsFunc(plan.Entries, (*engine.Entry).HasDelta)
}

// canReject holds for a curve as drawn too, which has no δ.
func canReject(e *engine.Entry) bool { return e.Sampler.HasDelta() }

func anyCanReject(plan *plan.Plan) bool { return slices.ContainsFunc(plan.Entries, canReject) }

var deltaPlot = Plot{
	Name: "delta", Title: "Step size δ", Section: Tuning, Zooms: true, Applies: anyHasDelta,
	Help: "During burn-in, which is shaded, δ grows when proposals are accepted more often than the target and shrinks " +
		"when less. Then it is frozen, so that the draws come from one fixed kernel. Each sampler's δ has its own meaning, so compare the shapes and not the heights.",
	Build: func(b *Board, v View) Figure {
		return b.tuningLines(v, b.samplersWhere((*engine.Entry).HasDelta), "δ",
			func(_ *analysis.Sampler, t record.Traces, at int) float64 { return t.Delta[at] },
			func(s span) Axis { return s.logAxis("δ", 0.05) }).noting(b.untuned("δ"))
	},
}

var acceptancePlot = Plot{
	Name: "acceptance", Title: "Acceptance rate", Section: Tuning, Zooms: true, Applies: anyCanReject,
	Help: "The mean probability of acceptance over the last 200 iterations. It should settle on the sampler's target, " +
		"the thin level line. It stays above if δ is already the largest that the sampler allows, and often after Stan's warm-up. Burn-in is shaded.",
	Build: func(b *Board, v View) Figure {
		const smoothing = 200
		f := b.tuningLines(v, b.samplersWhere(canReject), "acceptance",
			func(_ *analysis.Sampler, t record.Traces, at int) float64 {
				return t.MeanAlpha(max(0, at+1-smoothing), at+1)
			},
			func(span) Axis { return Axis{Title: "acceptance rate", Min: 0, Max: 1.02} })
		for _, s := range b.Samplers {
			if s.Target > 0 {
				f.add(level(f.X, s.Target, Guide))
			}
		}
		return f.noting(b.untuned("acceptance rate"))
	},
}

func (b *Board) samplersWhere(holds func(*engine.Entry) bool) []*analysis.Sampler {
	return slices.DeleteFunc(slices.Clone(b.Samplers), func(s *analysis.Sampler) bool { return !holds(s.Entry) })
}

// tuningLines draws a value of each sampler's first chain.
func (b *Board) tuningLines(v View, tuned []*analysis.Sampler, name string, value func(s *analysis.Sampler, t record.Traces, at int) float64, axis func(span) Axis) Figure {
	if b.furthest() == 0 {
		return empty(notStarted)
	}
	w, reach := b.window(v, b.furthest()), spanOf()
	w.step *= 2
	var lines []Mark
	var latest []string
	for _, s := range tuned {
		traces := s.Chains[0].Traces()
		iterations, values := w.sample(len(traces.F), func(t int) float64 { return value(s, traces, t) })
		if len(values) > 0 {
			lines = append(lines, Mark{Kind: Line, Style: b.Styles[s.Label], X: iterations, Y: values, Label: s.Label})
			latest = append(latest, s.Label+" "+number(values[len(values)-1]))
			reach.include(values...)
		}
	}
	if lines == nil {
		return empty(noneReached)
	}
	f := Figure{X: w.axis(), Y: axis(reach), Alt: fmt.Sprintf("%s against the iteration. Latest: %s.", name, strings.Join(latest, ", "))}
	if b.Chains > 1 {
		f.Note = "The first chain of each sampler."
	}
	b.shadeBurnIn(&f, tuned)
	f.add(lines...)
	return f
}
