package viz

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gradlab/internal/turn"
)

// ranks stacks a histogram for each chain, from the top down.
func (c Chains) ranks() Figure {
	lanes, numbers, note := c.shown()
	pooled, lane, chainNumbers := slices.Concat(c.Draws...), "chain", numbers
	switch {
	case len(lanes[0]) < fewestRanked/4 || len(pooled) < fewestRanked:
		return empty(fmt.Sprintf("Rank plots need %d draws, and %d in each chain.", fewestRanked, fewestRanked/4))
	case slices.ContainsFunc(pooled, math.IsNaN):
		return empty("Some draws are missing, so they cannot be ranked.")
	case len(lanes) == 1:
		pooled = pooled[:len(pooled)/4*4]
		lanes, lane = slices.Collect(slices.Chunk(lanes[0][:len(pooled)], len(pooled)/4)), "quarter"
		numbers = []int{1, 2, 3, 4}
	}
	sortInTurns(pooled, c.Yield)
	histograms, tallest := make([][]float64, len(lanes)), 0.0
	for i, draws := range lanes {
		histograms[i] = rankHistogram(draws, pooled, min(20, max(4, len(draws)/8)), c.Yield)
		tallest = max(tallest, slices.Max(histograms[i]))
	}
	f := Figure{
		X: Axis{Title: "rank among all draws (%)", Max: 100}, Y: Axis{Title: "share of draws", Max: float64(len(lanes)), Ticks: []Tick{{At: -1}}}, Note: note,
		Alt: fmt.Sprintf("A rank histogram of %s for each %s. The tallest bar is %s times a level one.", c.shortName(), lane, number(tallest)),
	}
	scale := 0.88 / max(2, tallest)
	for i, heights := range histograms {
		bottom, width, style := float64(len(lanes)-1-i), 100/float64(len(heights)), c.style(i%len(c.Draws), chainNumbers[i%len(c.Draws)])
		bars := Mark{Kind: Boxes, Style: style.Solid(0, 0.85)}
		for bin, height := range heights {
			bars.X, bars.Y = append(bars.X, (float64(bin)+0.04)*width, (float64(bin)+0.96)*width), append(bars.Y, bottom, bottom+scale*height)
		}
		tag := Mark{Kind: Text, Style: style.Solid(0, 0), X: Values{f.X.Max}, Y: Values{bottom + 0.4}, Tag: fmt.Sprint(lane, " ", numbers[i])}
		f.add(bars, level(f.X, bottom+scale, Guide), tag)
	}
	return f
}

func sortInTurns(values []float64, yield turn.Yield) {
	compared := 0
	slices.SortFunc(values, func(a, b float64) int {
		compared++
		yield.Every(1<<16, compared)
		return cmp.Compare(a, b)
	})
}
