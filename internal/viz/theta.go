package viz

import (
	"fmt"
	"slices"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

func anyLearns(plan *plan.Plan) bool {
	return slices.ContainsFunc(plan.Entries, func(e *engine.Entry) bool { return e.LearnsTheta() })
}

// hyperparameters lists those that any of a plan's samplers learn, each name once.
func hyperparameters(p *plan.Plan) (all []model.Hyperparameter) {
	for _, e := range p.Entries {
		for _, h := range e.Hyperparameters {
			if !slices.ContainsFunc(all, func(seen model.Hyperparameter) bool { return seen.Name == h.Name }) {
				all = append(all, h)
			}
		}
	}
	return all
}

func forEachHyperparameter(plot func(model.Hyperparameter) Plot) Plot {
	return Plot{Each: func(p *plan.Plan) (plots []Plot) {
		for _, h := range hyperparameters(p) {
			plots = append(plots, plot(h))
		}
		return plots
	}}
}

var thetaTraces, thetaBoxes = forEachHyperparameter(thetaTrace), forEachHyperparameter(thetaBox)

// tracing lists the samplers that have a hyperparameter or statistic of this name.
func (b *Board) tracing(name string) []*analysis.Sampler {
	return slices.DeleteFunc(slices.Clone(b.Samplers), func(s *analysis.Sampler) bool { return s.ColumnOf(name, 0) < 0 })
}

func thetaTrace(h model.Hyperparameter) Plot {
	controls := thetaControls
	if h.Input != "" {
		controls = lengthscaleControls
	}
	return Plot{
		Name: h.Plot, Title: "Trace of " + h.Symbol, Section: Hyperparameters, Zooms: true, Controls: controls,
		Help: "Given x, θ is pinned down tightly, so the Gibbs schemes creep. A joint scheme moves x with θ, and crosses " +
			"the posterior many times. Burn-in is shaded.",
		Build: func(b *Board, v View) Figure {
			return b.traces(v, b.tracing(h.Name), symbolIn(v, h), func(s *analysis.Sampler, log *record.Log, w window) (*envelope, error) {
				return w.envelopeOf(log.Traces().Columns[b.column(s, h.Name, v)]), nil
			})
		},
	}
}

// thetaSample pools a sampler's chains, thinned evenly to at most about count draws.
func thetaSample(s *analysis.Sampler, column, count int) (values Values) {
	for _, chain := range s.ColumnDraws(column) {
		for t := 0; t < len(chain); t += 1 + len(chain)*len(s.Chains)/count {
			values = append(values, chain[t])
		}
	}
	return values
}

func burnInNote(samplers []*analysis.Sampler) string {
	if slices.ContainsFunc(samplers, func(s *analysis.Sampler) bool { return s.Kept() == 0 }) {
		return "Provisional: from the latter half of burn-in."
	}
	return ""
}

var thetaScatter = Plot{
	Name: "theta-scatter", Title: "The posterior of θ", Section: Hyperparameters, Applies: anyLearns, Controls: lengthscaleControls,
	Help: "Each dot is a draw of a lengthscale and the variance. A chain that mixes fills the cloud; one that does not draws a thread through it.",
	Build: func(b *Board, v View) Figure {
		var f Figure
		first, second := model.LogLengthscale2, model.LogVariance
		across, up := spanOf(), spanOf()
		for _, s := range b.tracing(first.Name) {
			x, y := thetaSample(s, b.column(s, first.Name, v), 600), thetaSample(s, b.column(s, second.Name, v), 600)
			count := min(len(x), len(y)) // the chains may have moved between the two
			f.add(Mark{Kind: Points, Style: b.Styles[s.Label].Solid(2.2, 0.55), X: x[:count], Y: y[:count], Label: s.Label})
			across.include(x...)
			up.include(y...)
		}
		if across.low > across.high {
			return empty(notStarted)
		}
		f.X, f.Y, f.Note = across.axis(symbolIn(v, first), 0.05), up.axis(second.Symbol, 0.05), burnInNote(b.tracing(first.Name))
		f.Alt = fmt.Sprintf("Draws of θ: %s from %s to %s, and %s from %s to %s.",
			symbolIn(v, first), number(across.low), number(across.high), second.Symbol, number(up.low), number(up.high))
		return f
	},
}
