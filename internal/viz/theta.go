package viz

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
	"gradlab/internal/summary"
)

var thetaTitles = [2]string{"log ℓ²", "log σ²ₓ"}

func anyLearns(plan *engine.Plan) bool {
	return slices.ContainsFunc(plan.Entries, func(e *engine.Entry) bool { return e.Sampler.Learns() })
}

func (b *Board) learners() []*summary.Sampler {
	return slices.DeleteFunc(slices.Clone(b.Samplers), func(s *summary.Sampler) bool { return !s.Sampler.Learns() })
}

func thetaControls(plan *engine.Plan) []Control {
	if plan.Model.Fields == 1 {
		return []Control{layoutControl}
	}
	return []Control{layoutControl, choice("class", "Class", plan.Data.Classes...)}
}

func (b *Board) field(v View) int { return max(0, slices.Index(b.Data.Classes, v.Get("class"))) }

func thetaTrace(name string, element int) Plot {
	return Plot{
		Name: name, Title: "Trace of " + thetaTitles[element], Section: Hyperparameters, Zooms: true, Applies: anyLearns, Controls: thetaControls,
		Help: "Given x, θ is pinned down tightly, so the Gibbs schemes creep. The joint scheme moves x with θ, and crosses " +
			"the posterior many times. Burn-in is shaded.",
		Build: func(b *Board, v View) Figure {
			column := engine.HyperColumn(b.field(v), element)
			return b.traces(v, b.learners(), thetaTitles[element], func(log *summary.Log, w window) (*envelope, error) {
				return w.envelopeOf(log.Traces().Hyper[column]), nil
			})
		},
	}
}

// thetaSample pools a sampler's chains, thinned evenly to at most about count draws.
func thetaSample(s *summary.Sampler, field, element, count int) (values Values) {
	for _, chain := range s.ThetaDraws(field, element) {
		for t := 0; t < len(chain); t += 1 + len(chain)*len(s.Chains)/count {
			values = append(values, chain[t])
		}
	}
	return values
}

func thetaBoxes(name string, element int) Plot {
	return Plot{
		Name: name, Title: "Box plots of " + thetaTitles[element], Section: Hyperparameters, Applies: anyLearns, Controls: thetaControls,
		Help: "Each box spans the middle half of a sampler's draws, its bar is their median, and its whiskers reach 2.5% and " +
			"97.5%. All aim at one posterior: a narrow or displaced box belongs to a chain that has not explored it.",
		Build: func(b *Board, v View) Figure {
			learners, reach := b.learners(), spanOf()
			f := Figure{Y: Axis{Title: "sampler", Min: -0.6, Max: float64(len(learners)) - 0.4}}
			var medians []string
			for i, s := range learners {
				sorted, at := slices.Sorted(slices.Values(thetaSample(s, b.field(v), element, 20000))), float64(len(learners)-1-i)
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
			f.X, f.Note = reach.axis(thetaTitles[element], 0.06), burnInNote(learners)
			f.Alt = fmt.Sprintf("Box plots of %s. Medians: %s.", thetaTitles[element], strings.Join(medians, ", "))
			return f
		},
	}
}

func burnInNote(samplers []*summary.Sampler) string {
	if slices.ContainsFunc(samplers, func(s *summary.Sampler) bool { return s.Kept() == 0 }) {
		return "Provisional: from the latter half of burn-in."
	}
	return ""
}

var thetaScatter = Plot{
	Name: "theta-scatter", Title: "The posterior of θ", Section: Hyperparameters, Applies: anyLearns, Controls: thetaControls,
	Help: "Each dot is a draw of both hyperparameters. A chain that mixes fills the cloud; one that does not draws a thread through it.",
	Build: func(b *Board, v View) Figure {
		var f Figure
		across, up := spanOf(), spanOf()
		for _, s := range b.learners() {
			x, y := thetaSample(s, b.field(v), 0, 600), thetaSample(s, b.field(v), 1, 600)
			count := min(len(x), len(y)) // the chains may have moved between the two
			f.add(Mark{Kind: Points, Style: b.Styles[s.Label].solid(2.2, 0.55), X: x[:count], Y: y[:count], Label: s.Label})
			across.include(x...)
			up.include(y...)
		}
		if across.low > across.high {
			return empty(notStarted)
		}
		f.X, f.Y, f.Note = across.axis(thetaTitles[0], 0.05), up.axis(thetaTitles[1], 0.05), burnInNote(b.learners())
		f.Alt = fmt.Sprintf("Draws of θ: log ℓ² from %s to %s, and log σ² from %s to %s.", number(across.low), number(across.high), number(up.low), number(up.high))
		return f
	},
}

var kappaPlot = Plot{
	Name: "kappa", Title: "θ's step size κ", Section: Hyperparameters, Zooms: true, Applies: anyLearns, Controls: thetaControls,
	Help: "κ is the variance of θ's proposal, tuned in burn-in, which is shaded. The larger it can be at the same acceptance " +
		"rate, the faster θ mixes.",
	Build: func(b *Board, v View) Figure {
		column := engine.HyperColumn(b.field(v), engine.KappaElement)
		return b.tuningLines(v, b.learners(), "κ",
			func(t summary.Traces, at int) float64 { return t.Hyper[column][at] },
			func(s span) Axis { return s.logAxis("κ", 0.05) })
	},
}
