package viz

import (
	"fmt"
	"slices"
	"sort"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// fewestRanked leaves enough draws for each quarter of a chain.
const fewestRanked = 4 * diag.MinDraws

var rankPlot = Plot{
	Name: "ranks", Title: "Rank plots of xᵢ", Section: Diagnostics,
	Help: "A sampler's draws of xᵢ are ranked together, and each histogram counts one chain's ranks. If the chains agree, all " +
		"are flat at the thin line. A single chain is cut into four quarters.",
	Controls: func(plan *plan.Plan) []Control { return []Control{componentControl(plan, "ranked")} },
	Build: func(b *Board, v View) Figure {
		i, samplers := int(v.number("ranked")), b.counted()
		width, title := rankColumns(samplers)
		f := Figure{X: Axis{Title: title + "; ranks rise to the right", Max: float64(width)}, Y: Axis{Title: "share of draws", Max: float64(len(samplers)), Ticks: []Tick{{-1, ""}}}}
		for column := range width {
			f.X.Ticks = append(f.X.Ticks, Tick{float64(column) + 0.5, fmt.Sprint(column + 1)})
		}
		f.Alt = fmt.Sprintf("Rank histograms of x[%d]. The tallest bar is this many times a flat one:", i)
		drawn, bins := false, min(20, 160/width)
		for lane, s := range samplers {
			bottom, style, panels := float64(len(samplers)-1-lane), b.Styles[s.Label], rankPanels(s)
			f.add(Mark{Kind: Text, Style: style, X: Values{f.X.Max}, Y: Values{bottom + 0.4}, Tag: s.Label})
			heights := rankHeights(s, i-1, len(panels), bins)
			if heights == nil {
				continue
			}
			bars, scale := Mark{Kind: Boxes, Style: style.Solid(0, 0.85)}, 0.88/max(2, slices.Max(heights))
			for k, height := range heights {
				left := float64(panels[k/bins]) + 0.05 + 0.9*float64(k%bins)/float64(bins)
				bars.X, bars.Y = append(bars.X, left, left+0.9/float64(bins)), append(bars.Y, bottom, bottom+scale*height)
			}
			f.add(bars, level(Axis{Max: float64(slices.Max(panels) + 1)}, bottom+scale, Guide))
			f.Alt, drawn = f.Alt+fmt.Sprintf(" %s %s;", s.Label, number(slices.Max(heights))), true
			if len(s.Chains) == 1 && title == chainsOrQuarters {
				f.Note = sentences(f.Note, s.Label+" is one chain, in quarters.")
			}
		}
		if !drawn {
			f = empty(fmt.Sprintf("Rank plots need %d draws from after burn-in.", fewestRanked))
		}
		few := outsideWhere(samplers, func(s *analysis.Sampler) bool { return s.Kept() > 0 && s.Kept() < fewestRanked })
		return f.noting(sentences(naming("Too few draws to show %s.", few), drawless(samplers)))
	},
}

const chainsOrQuarters = "chain, or quarter"

// rankPanels has the column of each of a sampler's histograms: its chain's, or its quarter's if there is one chain.
func rankPanels(s *analysis.Sampler) (columns []int) {
	if len(s.Chains) == 1 {
		return []int{0, 1, 2, 3}
	}
	for _, log := range s.Chains {
		columns = append(columns, log.Number()-1)
	}
	return columns
}

// rankColumns says how many the samplers need, and what they are.
func rankColumns(samplers []*analysis.Sampler) (width int, title string) {
	single := 0
	for _, s := range samplers {
		if width = max(width, slices.Max(rankPanels(s))+1); len(s.Chains) == 1 {
			single++
		}
	}
	switch single {
	case 0:
		return width, "chain"
	case len(samplers):
		return width, "quarter of the chain"
	}
	return width, chainsOrQuarters
}

// rankHeights returns each panel's histogram, end to end, scaled so that a flat one has height 1.
func rankHeights(s *analysis.Sampler, component, panels, bins int) (heights []float64) {
	pooled, err := pooledDraws(s, component)
	if err != nil || len(pooled) < fewestRanked*len(s.Chains) {
		return nil
	}
	length := len(pooled) / panels
	pooled = pooled[:length*panels]
	sorted := slices.Sorted(slices.Values(pooled))
	for draws := range slices.Chunk(pooled, length) {
		heights = append(heights, rankHistogram(draws, sorted, bins, nil)...)
	}
	return heights
}

// rankHistogram is scaled so that a level one has height 1. Tied draws share all their ranks, which keeps it level for
// a variable with few values.
func rankHistogram(draws, sorted []float64, bins int, yield turn.Yield) []float64 {
	heights, binsPerRank := make([]float64, bins), float64(bins)/float64(len(sorted))
	for t, v := range draws {
		yield.Every(4096, t)
		first, _ := slices.BinarySearch(sorted, v)
		after := sort.Search(len(sorted), func(i int) bool { return sorted[i] > v })
		from, to := float64(first)*binsPerRank, float64(after)*binsPerRank
		for bin := int(from); bin < bins && float64(bin) < to; bin++ {
			share := (min(to, float64(bin+1)) - max(from, float64(bin))) / (to - from)
			heights[bin] += share * float64(bins) / float64(len(draws))
		}
	}
	return heights
}
