package viz

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/record"
)

func anyLearns(plan *plan.Plan) bool {
	return slices.ContainsFunc(plan.Entries, func(e *engine.Entry) bool { return e.Sampler.Learns() })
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

// column is the place of a named series, of the field that the view shows if it has one for each.
func (b *Board) column(s *analysis.Sampler, name string, v View) int {
	return max(s.ColumnOf(name, b.field(v)), s.ColumnOf(name, 0))
}

func thetaControls(plan *plan.Plan) []Control {
	if plan.Model.Fields == 1 {
		return []Control{layoutControl}
	}
	return []Control{layoutControl, choice("class", "Class", plan.Data.Classes...)}
}

func (b *Board) field(v View) int { return max(0, slices.Index(b.Data.Classes, v.Get("class"))) }

func thetaTrace(h model.Hyperparameter) Plot {
	return Plot{
		Name: h.Plot, Title: "Trace of " + h.Symbol, Section: Hyperparameters, Zooms: true, Controls: thetaControls,
		Help: "Given x, θ is pinned down tightly, so the Gibbs schemes creep. The joint scheme moves x with θ, and crosses " +
			"the posterior many times. Burn-in is shaded.",
		Build: func(b *Board, v View) Figure {
			return b.traces(v, b.tracing(h.Name), h.Symbol, func(s *analysis.Sampler, log *record.Log, w window) (*envelope, error) {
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

func thetaBox(h model.Hyperparameter) Plot {
	return Plot{
		Name: h.Plot + "-boxes", Title: "Box plots of " + h.Symbol, Section: Hyperparameters, Controls: thetaControls,
		Help: "Each box spans the middle half of a sampler's draws, its bar is their median, and its whiskers reach 2.5% and " +
			"97.5%. All aim at one posterior: a narrow or displaced box belongs to a chain that has not explored it.",
		Build: func(b *Board, v View) Figure {
			learners, reach := b.tracing(h.Name), spanOf()
			f := Figure{Y: Axis{Title: "sampler", Min: -0.6, Max: float64(len(learners)) - 0.4}}
			var medians []string
			for i, s := range learners {
				sorted, at := slices.Sorted(slices.Values(thetaSample(s, b.column(s, h.Name, v), 20000))), float64(len(learners)-1-i)
				f.Y.Ticks = append(f.Y.Ticks, Tick{at, s.Label})
				if sorted == nil {
					continue
				}
				q := mapped([]float64{0.025, 0.25, 0.5, 0.75, 0.975}, func(p float64) float64 { return stat.Quantile(p, stat.Empirical, sorted, nil) })
				style := b.Styles[s.Label]
				f.add(Mark{Kind: Line, Style: style, X: Values{q[0], q[4]}, Y: Values{at, at}},
					Mark{Kind: Boxes, Style: style.solid(0, 0.45), X: Values{q[1], q[3]}, Y: Values{at - 0.27, at + 0.27}},
					Mark{Kind: Line, Style: style.solid(3, 0), X: Values{q[2], q[2]}, Y: Values{at - 0.27, at + 0.27}})
				reach.include(q...)
				medians = append(medians, s.Label+" "+number(q[2]))
			}
			if medians == nil {
				return empty(notStarted)
			}
			f.X, f.Note = reach.axis(h.Symbol, 0.06), burnInNote(learners)
			f.Alt = fmt.Sprintf("Box plots of %s. Medians: %s.", h.Symbol, strings.Join(medians, ", "))
			return f
		},
	}
}

func burnInNote(samplers []*analysis.Sampler) string {
	if slices.ContainsFunc(samplers, func(s *analysis.Sampler) bool { return s.Kept() == 0 }) {
		return "Provisional: from the latter half of burn-in."
	}
	return ""
}

var thetaScatter = Plot{
	Name: "theta-scatter", Title: "The posterior of θ", Section: Hyperparameters, Applies: anyLearns, Controls: thetaControls,
	Help: "Each dot is a draw of both hyperparameters. A chain that mixes fills the cloud; one that does not draws a thread through it.",
	Build: func(b *Board, v View) Figure {
		var f Figure
		first, second := model.LogLengthscale2, model.LogVariance
		across, up := spanOf(), spanOf()
		for _, s := range b.tracing(first.Name) {
			x, y := thetaSample(s, b.column(s, first.Name, v), 600), thetaSample(s, b.column(s, second.Name, v), 600)
			count := min(len(x), len(y)) // the chains may have moved between the two
			f.add(Mark{Kind: Points, Style: b.Styles[s.Label].solid(2.2, 0.55), X: x[:count], Y: y[:count], Label: s.Label})
			across.include(x...)
			up.include(y...)
		}
		if across.low > across.high {
			return empty(notStarted)
		}
		f.X, f.Y, f.Note = across.axis(first.Symbol, 0.05), up.axis(second.Symbol, 0.05), burnInNote(b.tracing(first.Name))
		f.Alt = fmt.Sprintf("Draws of θ: %s from %s to %s, and %s from %s to %s.",
			first.Symbol, number(across.low), number(across.high), second.Symbol, number(up.low), number(up.high))
		return f
	},
}
