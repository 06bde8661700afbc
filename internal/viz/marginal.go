package viz

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/analysis"
	"gradlab/internal/engine"
	"gradlab/internal/plan"
)

var marginalPlot = Plot{
	Name: "marginal", Title: "The marginal of xᵢ", Section: Accuracy,
	Help: "Each sampler's draws of one component after burn-in, over all its chains, as a lightly smoothed histogram. Samplers of " +
		"one posterior should agree. A curve that is lumpy, narrow or displaced belongs to chains that have not mixed.",
	Controls: func(plan *plan.Plan) []Control { return []Control{componentControl(plan, "marginal")} },
	Build: func(b *Board, v View) Figure {
		i := int(v.number("marginal")) - 1
		samples, reach := map[string][]float64{}, spanOf()
		var described []string
		for _, s := range b.counted() {
			sorted, err := pooledDraws(s, i)
			if err != nil {
				return empty("The draws cannot be read: " + err.Error())
			}
			if len(sorted) < 2 {
				continue
			}
			slices.Sort(sorted)
			samples[s.Label] = sorted
			reach.include(stat.Quantile(0.001, stat.Empirical, sorted, nil), stat.Quantile(0.999, stat.Empirical, sorted, nil))
			mean, sd := stat.MeanStdDev(sorted, nil)
			described = append(described, fmt.Sprintf("%s %s with sd %s", s.Label, number(mean), number(sd)))
		}
		single := outsideWhere(b.counted(), func(s *analysis.Sampler) bool { return s.Kept()*len(s.Chains) == 1 })
		lacking := sentences(naming("Too few draws to show %s.", single), drawless(b.Samplers))
		if described == nil {
			return empty("This plot needs draws from after burn-in.").noting(lacking)
		}

		mean, sd, exact := b.Model.ExactMarginal(i)
		if exact = exact && slices.Contains(b.Posteriors(), engine.FixedTheta); exact {
			reach.include(mean-3*sd, mean+3*sd)
		}
		f := Figure{X: b.latentAxis(fmt.Sprintf("x[%d]", i+1), reach, 0.08), Alt: fmt.Sprintf("The marginal of x[%d]. Its mean is: %s.", i+1, strings.Join(described, ", "))}
		grid := floats.Span(make([]float64, 121), f.X.Min, f.X.Max)
		if exact {
			f.add(Mark{Kind: Line, Style: TruthStyle, X: grid, Y: mapped(grid, distuv.Normal{Mu: mean, Sigma: sd}.Prob), Label: "exact"})
		}
		for _, s := range b.Samplers {
			if sample := samples[s.Label]; sample != nil {
				f.add(Mark{Kind: Line, Style: b.Styles[s.Label], X: grid, Y: density(sample, grid), Label: s.Label})
			}
		}
		// A stuck chain is a spike, which would flatten the rest.
		peaks := spanOf()
		for _, m := range f.Marks {
			if peak := slices.Max(m.Y); peak > 0 {
				peaks.include(peak)
			}
		}
		f.Y = Axis{Title: "density", Max: 1.06 * min(peaks.high, 4*peaks.low)}
		if len(b.Posteriors()) > 1 {
			f.Note = "Samplers with different posteriors need not agree."
		}
		return f.noting(lacking)
	},
}

// pooledDraws returns a component's draws from all chains, end to end, thinned evenly if they are many.
func pooledDraws(s *analysis.Sampler, component int) (pooled []float64, err error) {
	const mostDraws = 5000
	kept := s.Kept()
	for _, log := range s.Chains {
		_, values, err := log.Component(component, s.BurnIn, s.BurnIn+kept, 1+(kept-1)/mostDraws)
		if err != nil {
			return nil, err
		}
		pooled = append(pooled, values...)
	}
	return pooled, nil
}

// density counts values at the nearest point of an even grid, and blurs each count over a few points. All samplers
// get the same blur, so none looks smoother than it is.
func density(values, grid []float64) Values {
	const blur, reach = 2.0, 7
	step := grid[1] - grid[0]
	counts, heights := make([]float64, len(grid)), make(Values, len(grid))
	for _, v := range values {
		if at := math.Round((v - grid[0]) / step); at >= 0 && at < float64(len(grid)) {
			counts[int(at)]++
		}
	}
	for at := range heights {
		for from := max(0, at-reach); from < min(len(grid), at+reach+1); from++ {
			heights[at] += counts[from] * distuv.Normal{Sigma: blur}.Prob(float64(at-from)) / (step * float64(len(values)))
		}
	}
	return heights
}
