package viz

import (
	"math"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

// statisticPlots has a plot for each statistic that a run's samplers declare.
var statisticPlots = Plot{Each: func(p *plan.Plan) (plots []Plot) {
	for _, e := range p.Entries {
		for _, statistic := range e.Sampler.Statistics {
			if !slices.ContainsFunc(plots, func(seen Plot) bool { return seen.Name == statistic.Name }) {
				plots = append(plots, statisticPlot(statistic, e.LearnsTheta()))
			}
		}
	}
	return plots
}}

func statisticPlot(statistic sampler.Statistic, learns bool) Plot {
	p := Plot{Name: statistic.Name, Title: statistic.Title, Help: statistic.Help, Section: Tuning, Zooms: true}
	if statistic.PerField {
		p.Controls = thetaControls
	} else if statistic.Kind == sampler.Averaged {
		p.Controls = func(*plan.Plan) []Control { return []Control{layoutControl} }
	}
	if statistic.PerField && learns {
		p.Section = Hyperparameters
	}
	draw := func(b *Board, v View, samplers []*analysis.Sampler) Figure {
		if statistic.Kind == sampler.Tuned {
			return b.tuningLines(v, samplers, statistic.Symbol,
				func(s *analysis.Sampler, t record.Traces, at int) float64 {
					return t.Columns[b.column(s, statistic.Name, v)][at]
				},
				func(s span) Axis { return s.logAxis(statistic.Symbol, 0.05) })
		}
		if statistic.Kind == sampler.Counted {
			return b.runningCounts(v, samplers, statistic)
		}
		// An envelope shows a rare value, which thinning would miss.
		return b.tracesOn(func(s span) Axis { return statisticAxis(s, statistic.Symbol) }, v, samplers, statistic.Symbol, func(s *analysis.Sampler, log *record.Log, w window) (*envelope, error) {
			return w.envelopeOf(log.Traces().Columns[b.column(s, statistic.Name, v)]), nil
		})
	}
	p.Build = func(b *Board, v View) Figure {
		samplers, lacking := reporting(b.tracing(statistic.Name), statistic.Name)
		if len(samplers) == 0 {
			return empty(lacking).noting("A program can send this with its draws, and CmdStan's files have it.")
		}
		return draw(b, v, samplers).noting(lacking)
	}
	return p
}

// statisticAxis starts at 0 for a count, so that a depth of 3 or 4 does not fill the plot.
func statisticAxis(reach span, title string) Axis {
	if reach.low == math.Round(reach.low) && reach.high == math.Round(reach.high) {
		reach.include(0, 4)
	}
	return reach.axis(title, traceMargin)
}
