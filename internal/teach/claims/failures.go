package claims

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"gradlab/internal/num"
	"gradlab/internal/teach/demos"
	"gradlab/internal/teach/playground"
	"gradlab/internal/viz"
)

var failures = Checks{
	Worked: func(seed int64) []Claim {
		long, short := playChains(demos.Funnel, "nuts", demos.LongLeap, seed), playChains(demos.Funnel, "nuts", demos.ShortLeap, seed)
		unfolded := playChains(demos.UnfoldedFunnel, "nuts", demos.LongLeap, seed)
		paths, jumps := playChains(demos.TwoPeaks, "nuts", demos.LongLeap, seed), playChains(demos.TwoPeaks, "rwm", demos.LongJump, seed)
		isDeep, isLeft := func(x viz.Point) bool { return x[1] < -6 }, func(x viz.Point) bool { return x[0] < 0 }
		lopsided := func(s viz.Scene) float64 { return max(percentOf(s.Path, isLeft), 100-percentOf(s.Path, isLeft)) }
		deep := func(s viz.Scene) float64 { return percentOf(s.Path, isDeep) }
		lowest := func(s viz.Scene) float64 {
			return slices.MinFunc(s.Path, func(p, q viz.Point) int { return cmp.Compare(p[1], q[1]) })[1]
		}
		divergences := func(s viz.Scene) float64 { return float64(len(s.Divergences)) }
		inNeck := func(s viz.Scene) float64 {
			return percentOf(s.Divergences, func(x viz.Point) bool { return x[1] < -2 })
		}
		accepted := func(s viz.Scene) float64 { return 100 * s.MeanAlpha }
		return []Claim{
			claim("With δ = 0.5, under a tenth as many draws as there should be lie below −6.", long.median(deep) < 0.23, "%s% against 2.3%, in the median of five chains", long.median(deep)),
			claim("It has divergences, and nearly all are in the neck, below −2.", long.median(divergences) >= 10 && long.median(inNeck) > 90,
				num.Count(int(long.median(divergences)))+" divergences, of which %s% are there", long.median(inNeck)),
			claim("With δ = 0.1, it gets deeper by more than 1.", short.median(lowest) < long.median(lowest)-1, "down to %s against %s", short.median(lowest), long.median(lowest)),
			claim("After reparameterisation, δ = 0.5 gives about the right share, with no divergence.", between(unfolded.median(deep), 1.3, 3.3) && unfolded.median(divergences) == 0,
				"%s% of the draws, and %s divergences", unfolded.median(deep), unfolded.median(divergences)),
			claim("On two modes, nuts stays in one, with a large ESS and no divergence.", paths.median(lopsided) == 100 && paths.median(viz.Scene.ESS) > 500 && paths.median(divergences) == 0,
				"%s% of the draws are on one side, and the ESS is %s", paths.median(lopsided), paths.median(viz.Scene.ESS)),
			claim("A random walk with δ = 20 is nearly always rejected, yet it finds both.", jumps.median(accepted) < 10 && jumps.median(lopsided) < 75,
				"it accepts %s%, and has %s% of its draws on one side", jumps.median(accepted), jumps.median(lopsided)),
		}
	},
}

// played are some of the playground's chains.
type played []viz.Scene

func playChains(target url.Values, sampler string, logDelta float64, seed int64) (chains played) {
	const count, steps = 5, "2000"
	side, query := playground.Sides[0], maps.Clone(target)
	query.Set(playground.Step.Name, steps)
	query.Set(playground.SideControls(side)[0].Name, sampler)
	query.Set(playground.SideControls(side)[1].Name, strconv.FormatFloat(logDelta, 'f', -1, 64))
	for chain := range uint64(count) {
		query.Set(playground.Seed.Name, strconv.FormatUint((count*uint64(seed-1)+chain+1)%uint64(playground.Seed.Max), 10))
		scene, err := playground.New(query, nil).Scene(side)
		if err != nil {
			panic(err) // the tests run the same targets and samplers
		}
		chains = append(chains, scene)
	}
	return chains
}

// median is the typical chain's figure. A mean would not do, since one chain in many sticks in the neck for most of its run.
func (chains played) median(figure func(viz.Scene) float64) float64 {
	var figures []float64
	for _, s := range chains {
		figures = append(figures, figure(s))
	}
	slices.Sort(figures)
	return figures[len(figures)/2]
}

func percentOf(points []viz.Point, holds func(viz.Point) bool) float64 {
	count := 0
	for _, p := range points {
		if holds(p) {
			count++
		}
	}
	return 100 * float64(count) / float64(max(1, len(points)))
}
